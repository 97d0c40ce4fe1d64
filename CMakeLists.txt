cmake_minimum_required(VERSION 3.16)

file(STRINGS include/slpi/base.h version_line REGEX "define SLPI_VERSION")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(slpbench VERSION ${version} LANGUAGES C
        DESCRIPTION "Benchmarks for sparse polynomial interpolation from straight-line programs")

option(SLPI_TESTS "Build the tests" OFF)
option(SLPI_BENCHMARKS "Build the programs in benchmarks/" OFF)
option(SLPI_FUZZ "Build the libFuzzer targets (needs clang)" OFF)
option(SLPI_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(SLPI_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(GNUInstallDirs)
include(cmake/Flags.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(src)
add_subdirectory(bench)

if(SLPI_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SLPI_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
