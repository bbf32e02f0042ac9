# Installs the same files as packaging/install does for make. All of them may be moved together.
include(GNUInstallDirs)

install(DIRECTORY include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}"
  FILES_MATCHING PATTERN "huffkit*.h*")
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/huffkit")

install(FILES "${libdir}/${static}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
set(RPATH "")
if(WIN32)
  install(PROGRAMS "${libdir}/${shared}" DESTINATION "${CMAKE_INSTALL_BINDIR}")
  install(FILES "${libdir}/${import}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
elseif(APPLE)
  install(PROGRAMS "${libdir}/libhuffkit.${PROJECT_VERSION}.dylib" "${libdir}/${shared}"
    "${libdir}/libhuffkit.dylib" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
  set(RPATH " -Wl,-rpath,\${libdir}")
else()
  install(PROGRAMS "${libdir}/libhuffkit.so.${PROJECT_VERSION}" "${libdir}/${shared}"
    "${libdir}/libhuffkit.so" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
endif()

# The templates' values.
function(_huffkit_relative result from to)
  file(RELATIVE_PATH path "${from}" "${to}")
  string(REGEX REPLACE "/$" "" path "${path}")
  set(${result} "${path}" PARENT_SCOPE)
endfunction()
set(VERSION ${PROJECT_VERSION})
set(MAJOR ${PROJECT_VERSION_MAJOR})
set(POINTER_SIZE ${CMAKE_SIZEOF_VOID_P})
foreach(folder LIB BIN INCLUDE)
  get_filename_component(full_${folder} "${CMAKE_INSTALL_${folder}DIR}" ABSOLUTE
    BASE_DIR "${CMAKE_INSTALL_PREFIX}")
endforeach()
_huffkit_relative(INCLUDE_FROM_LIBDIR "${full_LIB}" "${full_INCLUDE}")
_huffkit_relative(BIN_FROM_LIBDIR "${full_LIB}" "${full_BIN}")
_huffkit_relative(INCLUDE_FROM_PREFIX "${CMAKE_INSTALL_PREFIX}" "${full_INCLUDE}")
_huffkit_relative(LIBDIR "${CMAKE_INSTALL_PREFIX}" "${full_LIB}")
_huffkit_relative(PREFIX "${full_LIB}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
set(LIBDIR "\${prefix}/${LIBDIR}")
set(PREFIX "\${pcfiledir}/${PREFIX}")
list(TRANSFORM system_libraries PREPEND -l OUTPUT_VARIABLE LIBS_PRIVATE)
list(JOIN LIBS_PRIVATE " " LIBS_PRIVATE)

foreach(file huffkit.pc huffkit-config.cmake huffkit-config-version.cmake)
  configure_file(packaging/${file}.in package/${file} @ONLY)
endforeach()
set(package "${PROJECT_BINARY_DIR}/package")
install(FILES "${package}/huffkit-config.cmake" "${package}/huffkit-config-version.cmake"
  packaging/huffkit-targets.cmake DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/huffkit")
# With MSVC, its -lhuffkit would name the static library.
if(MINGW OR NOT WIN32)
  install(FILES "${package}/huffkit.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endif()

if(NOT HUFFKIT_COMMAND)
  return()
endif()
install(PROGRAMS "${command}" DESTINATION "${CMAKE_INSTALL_BINDIR}")

# Installs what the command prints for the further arguments.
function(_huffkit_install_printed folder name)
  add_custom_command(TARGET huffkit_command POST_BUILD
    COMMAND "${command}" ${ARGN} > "${package}/${name}" VERBATIM)
  install(FILES "${package}/${name}" DESTINATION "${folder}")
endfunction()
set(share "${CMAKE_INSTALL_DATAROOTDIR}")
if(NOT WIN32 AND NOT CMAKE_CROSSCOMPILING
   AND (NOT CMAKE_OSX_ARCHITECTURES OR CMAKE_OSX_ARCHITECTURES STREQUAL CMAKE_HOST_SYSTEM_PROCESSOR))
  _huffkit_install_printed("${CMAKE_INSTALL_MANDIR}/man1" huffkit.1 manual)
  _huffkit_install_printed("${share}/bash-completion/completions" huffkit completions bash)
  _huffkit_install_printed("${share}/zsh/site-functions" _huffkit completions zsh)
  _huffkit_install_printed("${share}/fish/vendor_completions.d" huffkit.fish completions fish)
endif()
