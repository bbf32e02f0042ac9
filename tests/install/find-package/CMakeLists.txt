cmake_minimum_required(VERSION 3.16)
project(user C CXX)

find_package(huffkit 99 QUIET)
if(huffkit_FOUND)
  message(FATAL_ERROR "huffkit ${huffkit_VERSION} passes for version 99")
endif()

find_package(huffkit 1 REQUIRED)
# A second search, as from a subproject, must do no harm.
find_package(huffkit REQUIRED)
include(../programs.cmake)
