# Writes what the manifest says of the build to OUTPUT, touching it only if that has changed.
if(NOT COMMIT AND EXISTS "${ROOT}/.git")
  execute_process(COMMAND git -C ${ROOT} describe --always --dirty --abbrev=40 --exclude=*
                  OUTPUT_VARIABLE COMMIT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(NOT COMMIT)
  set(COMMIT unknown)
endif()
string(REGEX REPLACE "([\"\\])" "\\\\\\1" FLAGS "${FLAGS}")
file(WRITE ${OUTPUT}.new "#include \"results/manifest.h\"\n"
     "const char build_commit[] = \"${COMMIT}\";\n"
     "const char build_compiler[] = \"${COMPILER}\";\n"
     "const char build_flags[] = \"${FLAGS}\";\n")
execute_process(COMMAND ${CMAKE_COMMAND} -E copy_if_different ${OUTPUT}.new ${OUTPUT})
