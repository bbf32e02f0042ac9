# For the installed package and the source tree alike.

# Sets `shared`, `import` (on Windows) and `static` to the names of the libraries' files, and
# `system_libraries` to what the static one may need.
function(huffkit_describe_files major)
  set(import "")
  set(static libhuffkit.a)
  if(WIN32)
    set(shared huffkit.dll)
    set(system_libraries kernel32 advapi32 ntdll userenv ws2_32 dbghelp)
    if(MINGW)
      set(import libhuffkit.dll.a)
    else()
      set(import huffkit.dll.lib)
      set(static huffkit.lib)
    endif()
  elseif(APPLE)
    set(shared libhuffkit.${major}.dylib)
    set(system_libraries "")
  else()
    set(shared libhuffkit.so.${major})
    if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
      set(system_libraries util rt pthread m ${CMAKE_DL_LIBS})
    elseif(CMAKE_SYSTEM_NAME STREQUAL "OpenBSD")
      set(system_libraries c++abi pthread m)
    else()
      set(system_libraries pthread m ${CMAKE_DL_LIBS})
    endif()
  endif()
  foreach(name shared import static system_libraries)
    set(${name} "${${name}}" PARENT_SCOPE)
  endforeach()
endfunction()

# Declares huffkit::huffkit and huffkit::static. A DLL is in `bindir`. Further arguments, such as
# GLOBAL, go to add_library.
function(huffkit_add_targets libdir bindir includedir major)
  huffkit_describe_files(${major})

  add_library(huffkit::huffkit SHARED IMPORTED ${ARGN})
  set_target_properties(huffkit::huffkit PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${includedir}")
  if(WIN32)
    set_target_properties(huffkit::huffkit PROPERTIES
      IMPORTED_LOCATION "${bindir}/${shared}" IMPORTED_IMPLIB "${libdir}/${import}")
  elseif(APPLE)
    set_target_properties(huffkit::huffkit PROPERTIES
      IMPORTED_LOCATION "${libdir}/${shared}" IMPORTED_SONAME "@rpath/${shared}")
  else()
    set_target_properties(huffkit::huffkit PROPERTIES
      IMPORTED_LOCATION "${libdir}/${shared}" IMPORTED_SONAME "${shared}")
  endif()

  add_library(huffkit::static STATIC IMPORTED ${ARGN})
  set_target_properties(huffkit::static PROPERTIES
    IMPORTED_LOCATION "${libdir}/${static}"
    INTERFACE_INCLUDE_DIRECTORIES "${includedir}"
    INTERFACE_LINK_LIBRARIES "${system_libraries}")
endfunction()
