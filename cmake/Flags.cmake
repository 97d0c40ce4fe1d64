add_compile_definitions(_GNU_SOURCE)

# Without contraction, floating point gives the same counts and kernel results on every CPU.
set(SLPI_CODE_FLAGS -ffp-contract=off)
if(SLPI_SANITIZE OR SLPI_FUZZ)
  list(APPEND SLPI_CODE_FLAGS -fsanitize=address,undefined -fno-sanitize-recover=all
       -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
if(SLPI_SANITIZE AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
  # The tests start thousands of processes, and each starts a third sooner with less to relocate.
  string(APPEND CMAKE_EXE_LINKER_FLAGS " -no-pie -static-libasan -static-libubsan")
endif()
if(SLPI_FUZZ)
  list(APPEND SLPI_CODE_FLAGS -fsanitize=fuzzer-no-link)
endif()
# Assertions are on in every build for testing, and in no other: the library must not end its host.
if(SLPI_TESTS OR SLPI_FUZZ)
  list(APPEND SLPI_CODE_FLAGS -UNDEBUG)
else()
  add_compile_definitions(NDEBUG)
endif()
add_compile_options(${SLPI_CODE_FLAGS})

# FLINT's lengths are signed and C's are not, so conversions of sign are everywhere.
set(warnings -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wcast-qual
    -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wformat=2 -Wundef -Wvla)
if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
  # Messages are cut to fit on purpose.
  list(APPEND warnings -Wno-format-truncation)
endif()
if(SLPI_WERROR)
  list(APPEND warnings -Werror)
endif()
add_compile_options("$<$<COMPILE_LANGUAGE:C>:${warnings}>")
