# Declares huffkit::huffkit and huffkit::static, for the installed package and the source tree alike.
# Further arguments, such as GLOBAL, go to add_library.
function(huffkit_add_targets libdir includedir major)
  add_library(huffkit::huffkit SHARED IMPORTED ${ARGN})
  set_target_properties(huffkit::huffkit PROPERTIES
    IMPORTED_LOCATION "${libdir}/libhuffkit.so.${major}"
    IMPORTED_SONAME "libhuffkit.so.${major}"
    INTERFACE_INCLUDE_DIRECTORIES "${includedir}")

  add_library(huffkit::static STATIC IMPORTED ${ARGN})
  set_target_properties(huffkit::static PROPERTIES
    IMPORTED_LOCATION "${libdir}/libhuffkit.a"
    INTERFACE_INCLUDE_DIRECTORIES "${includedir}"
    INTERFACE_LINK_LIBRARIES "util;rt;pthread;m;${CMAKE_DL_LIBS}")
endfunction()
