file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
set(client_sources "")
foreach(name ggpr22 huang_derivative kaltofen_lee klivans_spielman)
  list(APPEND client_sources ${CMAKE_CURRENT_SOURCE_DIR}/algorithms/rivals/${name}.c)
endforeach()
list(REMOVE_ITEM sources ${client_sources})
file(GLOB lane_sources CONFIGURE_DEPENDS kernel/lanes/*.c)

# The private headers, for the library itself and for its tests and benchmarks.
add_library(slpi_inside INTERFACE)
target_include_directories(slpi_inside INTERFACE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(slpi_inside INTERFACE deps::flint deps::gmp deps::primesieve m)
if(OpenMP_C_FOUND)
  target_link_libraries(slpi_inside INTERFACE OpenMP::OpenMP_C)
endif()

add_library(slpi_objects OBJECT ${sources})
target_link_libraries(slpi_objects PRIVATE slpi_inside)

# The newer rivals have only what any user has: no private header is on its path.
add_library(slpi_clients OBJECT ${client_sources})
target_include_directories(slpi_clients PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(slpi_clients PRIVATE deps::flint deps::gmp)
set(objects $<TARGET_OBJECTS:slpi_objects> $<TARGET_OBJECTS:slpi_clients>)

# kernel/lanes/ again for each instruction set. The path is chosen at run time.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_definitions(slpi_objects PRIVATE SLPI_HAVE_X86_PATHS)
  set(AVX2_flags -mavx2 -mfma)
  set(AVX512_flags -mavx512f -mavx512dq -mavx512ifma)
  foreach(path AVX2 AVX512)
    add_library(slpi_${path} OBJECT ${lane_sources})
    target_link_libraries(slpi_${path} PRIVATE slpi_inside)
    target_compile_definitions(slpi_${path} PRIVATE SLPI_PATH_${path})
    target_compile_options(slpi_${path} PRIVATE ${${path}_flags})
    list(APPEND objects $<TARGET_OBJECTS:slpi_${path}>)
  endforeach()
endif()

# The program links statically, so that a copy of it is one whole build to compare against.
add_library(slpi_static STATIC ${objects})
add_library(slpi SHARED ${objects})
foreach(library slpi slpi_static)
  target_include_directories(${library} PUBLIC ${PROJECT_SOURCE_DIR}/include)
  target_link_libraries(${library} PUBLIC deps::flint deps::gmp PRIVATE slpi_inside)
endforeach()
set_target_properties(slpi PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
add_library(slpi::slpi ALIAS slpi)

# Nor can they declare a private function for themselves: they must link against the shared library alone.
add_library(slpi_clients_alone MODULE $<TARGET_OBJECTS:slpi_clients>)
target_link_libraries(slpi_clients_alone PRIVATE slpi m)
if(NOT SLPI_SANITIZE AND NOT SLPI_FUZZ)
  target_link_options(slpi_clients_alone PRIVATE LINKER:--no-undefined)
endif()
