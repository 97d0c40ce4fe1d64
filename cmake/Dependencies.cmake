# By header and library, since FLINT 2.9 has no flint.pc and that of 3.0 omits -lflint.
function(slpi_find name header library package)
  string(TOUPPER ${name} prefix)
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

find_package(OpenMP COMPONENTS C)
if(NOT OpenMP_C_FOUND)
  message(WARNING "OpenMP was not found, so the option `threads` will have no effect.")
endif()
