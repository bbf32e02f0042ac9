# For a tool chain without C++.
cmake_minimum_required(VERSION 3.16)
project(user C)

find_package(huffkit 1 REQUIRED)
add_executable(with_shared ../round_trip.c)
add_executable(with_static ../round_trip.c)
target_link_libraries(with_shared PRIVATE huffkit::huffkit)
target_link_libraries(with_static PRIVATE huffkit::static)
