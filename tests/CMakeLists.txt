slpi_find(cmocka cmocka.h cmocka libcmocka-dev)
set(SLPI_TEST_TIMEOUT 600 CACHE STRING "Seconds after which a test counts as hung")

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_support PUBLIC DATA_DIR="${PROJECT_SOURCE_DIR}/data"
                           SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC slpi_static slpi_inside deps::cmocka)

# A test whose name has long_test_ in it is left to `./run_all.sh test --all`.
function(register_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES TIMEOUT ${SLPI_TEST_TIMEOUT} SKIP_RETURN_CODE 77)
  if(name MATCHES "long_test_")
    set_tests_properties(${name} PROPERTIES LABELS long)
  endif()
endfunction()

file(GLOB programs CONFIGURE_DEPENDS library/*test_*.c harness/*test_*.c)
foreach(source ${programs})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(${name} PRIVATE test_support)
  if(source MATCHES "/harness/[^/]*$")
    target_link_libraries(${name} PRIVATE slpbench_static slpbench_inside)
  endif()
  register_test(${name} ${name})
endforeach()

target_link_options(test_machine PRIVATE LINKER:--wrap=flint_cleanup)
target_link_options(test_flint_routines PRIVATE LINKER:--wrap=fmpz_mpoly_mul_array
                    LINKER:--wrap=fmpz_mpoly_mul_dense LINKER:--wrap=fmpz_mpoly_mul_johnson)

# Helpers for the scripts in cli/.
add_executable(faulty_slpbench cli/faulty.c)
target_link_libraries(faulty_slpbench PRIVATE slpbench_static slpbench_inside)
target_link_options(faulty_slpbench PRIVATE LINKER:--wrap=flock LINKER:--wrap=count_memory_kills
                    LINKER:--wrap=published_count_of LINKER:--wrap=worker_start LINKER:--wrap=worker_configure
                    LINKER:--wrap=was_disturbed)
add_executable(inject cli/inject.c)
find_package(Threads REQUIRED)
target_link_libraries(inject PRIVATE Threads::Threads)
# It starts thousands of times, and a sanitizer's own calls would be caught in its filter.
target_compile_options(inject PRIVATE -fno-sanitize=all)
target_link_options(inject PRIVATE -fno-sanitize=all)
file(GLOB record_sources CONFIGURE_DEPENDS record/*.c)
add_executable(record ${record_sources})
target_link_libraries(record PRIVATE test_support slpbench_static slpbench_inside)
add_executable(flint_reads cli/flint_reads.c)
target_link_libraries(flint_reads PRIVATE deps::flint deps::gmp)

file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.sh)
# Valgrind, caps on address space and programs built apart do not mix with ASan. The test of layers runs no C.
if(SLPI_SANITIZE)
  list(FILTER scripts EXCLUDE REGEX "test_(build|callgrind|install|instructions|layers|limits|workloads)\\.sh$")
endif()
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${scripts})
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  string(REGEX REPLACE "^test_" "cli." name ${name})
  file(STRINGS ${script} functions REGEX "^(long_)?test_[A-Za-z0-9_]+\\(\\)")
  if(NOT functions)
    message(FATAL_ERROR "${script} has no test")
  endif()
  list(TRANSFORM functions REPLACE "\\(.*" "")
  foreach(function ${functions})
    register_test(${name}.${function} bash ${script} ${PROJECT_BINARY_DIR} ${function})
    # A script that never reaches the test also exits with 0.
    set_tests_properties(${name}.${function} PROPERTIES PASS_REGULAR_EXPRESSION "(^|\n)ok ${function} ")
  endforeach()
endforeach()
