cmake_minimum_required(VERSION 3.16)
project(interpolate C)

find_package(slpi REQUIRED)
add_executable(interpolate interpolate.c)
target_link_libraries(interpolate PRIVATE slpi::slpi)
