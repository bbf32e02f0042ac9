# For FetchContent and add_subdirectory: builds the libraries with cargo, and gives the same targets
# as find_package(huffkit). To install huffkit, use the Makefile.
cmake_minimum_required(VERSION 3.16)
execute_process(COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/packaging/version"
  OUTPUT_VARIABLE version OUTPUT_STRIP_TRAILING_WHITESPACE)
project(huffkit VERSION ${version} LANGUAGES C)

find_program(HUFFKIT_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT HUFFKIT_CARGO)
  message(FATAL_ERROR "huffkit is built with Rust: install it, or set HUFFKIT_CARGO to cargo's path")
endif()
set(HUFFKIT_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds huffkit")

set(libdir "${PROJECT_BINARY_DIR}/lib")
add_custom_target(huffkit_cargo
  COMMAND "${CMAKE_COMMAND}" -E env
    "CARGO=${HUFFKIT_CARGO}" "CARGO_TARGET_DIR=${HUFFKIT_CARGO_TARGET_DIR}"
    "${PROJECT_SOURCE_DIR}/packaging/build-library" "${libdir}"
  BYPRODUCTS "${libdir}/libhuffkit.so.${PROJECT_VERSION_MAJOR}" "${libdir}/libhuffkit.a"
  USES_TERMINAL VERBATIM)

include(packaging/huffkit-targets.cmake)
huffkit_add_targets("${libdir}" "${PROJECT_SOURCE_DIR}/include" ${PROJECT_VERSION_MAJOR} GLOBAL)
add_dependencies(huffkit::huffkit huffkit_cargo)
add_dependencies(huffkit::static huffkit_cargo)
