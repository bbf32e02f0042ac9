set(CMAKE_CXX_STANDARD 17)
add_executable(with_shared ${CMAKE_CURRENT_LIST_DIR}/round_trip.cpp)
add_executable(with_static ${CMAKE_CURRENT_LIST_DIR}/round_trip.c)
target_link_libraries(with_shared PRIVATE huffkit::huffkit)
target_link_libraries(with_static PRIVATE huffkit::static)

enable_testing()
add_test(NAME with_shared COMMAND with_shared)
add_test(NAME with_static COMMAND with_static)
