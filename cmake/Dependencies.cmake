# What was found is cached, so another CMAKE_PREFIX_PATH would otherwise change nothing.
set(prefixes "${CMAKE_PREFIX_PATH};$ENV{CMAKE_PREFIX_PATH}")
if(DEFINED SLPI_SEARCHED_PREFIXES AND NOT prefixes STREQUAL ";"
   AND NOT prefixes STREQUAL SLPI_SEARCHED_PREFIXES)
  set(search_again TRUE)
endif()
if(search_again OR NOT DEFINED SLPI_SEARCHED_PREFIXES)
  set(SLPI_SEARCHED_PREFIXES "${prefixes}" CACHE INTERNAL "")
endif()

# By header and library, since FLINT 2.9 has no flint.pc and that of 3.0 omits -lflint.
function(slpi_find name header library package)
  string(TOUPPER ${name} prefix)
  if(search_again)
    unset(${prefix}_INCLUDE_DIR CACHE)
    unset(${prefix}_LIBRARY CACHE)
  endif()
  find_path(${prefix}_INCLUDE_DIR ${header})
  find_library(${prefix}_LIBRARY ${library})
  if(NOT ${prefix}_INCLUDE_DIR OR NOT ${prefix}_LIBRARY)
    message(FATAL_ERROR "${name} was not found. On Debian and Ubuntu it is ${package}; "
                        "elsewhere, add its prefix to CMAKE_PREFIX_PATH.")
  endif()
  add_library(deps::${name} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(deps::${name} PROPERTIES
    IMPORTED_LOCATION ${${prefix}_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${${prefix}_INCLUDE_DIR})
endfunction()

slpi_find(gmp gmp.h gmp libgmp-dev)
slpi_find(flint flint/flint.h flint libflint-dev)
slpi_find(primesieve primesieve.h primesieve libprimesieve-dev)
slpi_find(jansson jansson.h jansson libjansson-dev)

file(STRINGS ${FLINT_INCLUDE_DIR}/flint/flint.h flint_version REGEX "define +FLINT_VERSION +\"")
string(REGEX MATCH "[0-9]+\\.[0-9]+(\\.[0-9]+)?" flint_version "${flint_version}")
message(STATUS "FLINT ${flint_version}: ${FLINT_LIBRARY}")
if(flint_version AND flint_version VERSION_LESS 2.8)
  message(FATAL_ERROR "FLINT ${flint_version} in ${FLINT_INCLUDE_DIR} is too old: slpbench needs 2.8 "
                      "or later. Install one, and add its prefix to CMAKE_PREFIX_PATH.")
endif()

find_package(OpenMP COMPONENTS C)
if(NOT OpenMP_C_FOUND)
  message(WARNING "OpenMP was not found, so the option `threads` will have no effect.")
endif()
