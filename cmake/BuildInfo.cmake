# Writes what the manifest says of the build to OUTPUT, touching it only if that has changed.
function(ask_git variable)
  execute_process(COMMAND git -C ${ROOT} ${ARGN}
                  OUTPUT_VARIABLE answer OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  set(${variable} "${answer}" PARENT_SCOPE)
endfunction()

if(NOT COMMIT AND EXISTS "${ROOT}/.git")
  ask_git(COMMIT describe --always --dirty --abbrev=40 --exclude=*)
  ask_git(time log -1 --no-show-signature --format=%ct)
  ask_git(depth rev-list --count HEAD)
elseif(NOT COMMIT)
  # git archive fills these in.
  set(archived "$Format:%H %ct$")
  if(archived MATCHES "^([0-9a-f]+) ([0-9]+)$")
    set(COMMIT ${CMAKE_MATCH_1})
    set(time ${CMAKE_MATCH_2})
  endif()
endif()
if(NOT COMMIT)
  set(COMMIT unknown)
endif()
string(SUBSTRING "${COMMIT}" 0 79 COMMIT)
foreach(number time depth)
  if(NOT ${number} MATCHES "^[0-9]+$")
    set(${number} 0)
  endif()
endforeach()
string(REGEX REPLACE "([\"\\])" "\\\\\\1" FLAGS "${FLAGS}")
file(WRITE ${OUTPUT}.new "#include \"results/build.h\"\n"
     "const source_stamp build_stamp = {\"${COMMIT}\", ${time}, ${depth}};\n"
     "const char build_compiler[] = \"${COMPILER}\";\n"
     "const char build_flags[] = \"${FLAGS}\";\n")
execute_process(COMMAND ${CMAKE_COMMAND} -E copy_if_different ${OUTPUT}.new ${OUTPUT})
