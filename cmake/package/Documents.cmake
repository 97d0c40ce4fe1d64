# Run by cpack on the staged files. Debian's policy wants a changelog, and wants it and the manual page compressed.
set(share ${CPACK_TEMPORARY_DIRECTORY}/usr/share)
if(NOT CPACK_GENERATOR STREQUAL "DEB" OR NOT EXISTS ${share}/man/man1/slpbench.1)
  return()
endif()
set(ENV{LC_ALL} C)
string(TIMESTAMP now "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${share}/doc/slpbench/changelog "slpbench (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium\n\n"
     "  * Built from source. \"slpbench --version\" names the commit.\n\n -- ${CPACK_PACKAGE_CONTACT}  ${now}\n")
execute_process(COMMAND gzip -9n ${share}/doc/slpbench/changelog ${share}/man/man1/slpbench.1 RESULT_VARIABLE status)
if(NOT status EQUAL 0)
  message(FATAL_ERROR "gzip failed: ${status}")
endif()
