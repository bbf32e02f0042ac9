cmake_minimum_required(VERSION 3.16)
project(user C CXX)

include(FetchContent)
FetchContent_Declare(huffkit GIT_REPOSITORY ${HUFFKIT_URL} GIT_TAG ${HUFFKIT_TAG})
FetchContent_MakeAvailable(huffkit)
include(../programs.cmake)
