cmake_minimum_required(VERSION 3.16)
project(mybench C)

find_package(slpi REQUIRED)
add_executable(mybench one_probe.c)
target_link_libraries(mybench PRIVATE slpi::slpbench)
