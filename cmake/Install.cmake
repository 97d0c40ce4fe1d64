include(CMakePackageConfigHelpers)

install(TARGETS slpbench slpi slpbench_shared)
install(DIRECTORY include/ TYPE INCLUDE)

set(shared ${CMAKE_INSTALL_DATADIR}/slpbench)
install(DIRECTORY configs examples DESTINATION ${shared})
install(DIRECTORY plots DESTINATION ${shared} FILES_MATCHING PATTERN *.gp)
install(PROGRAMS scripts/slurm-array.sh scripts/parallel-shards.sh DESTINATION ${shared}/scripts)
install(FILES README.md CONTRIBUTING.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(DIRECTORY plots TYPE DOC FILES_MATCHING PATTERN *.png)

# The program writes its own manual and completion, from the tables behind --help.
add_custom_command(OUTPUT slpbench.1 completion.bash
  COMMAND slpbench help --manual > slpbench.1
  COMMAND slpbench help --completion > completion.bash
  DEPENDS slpbench)
add_custom_target(slpbench_manual ALL DEPENDS slpbench.1 completion.bash)
install(FILES ${PROJECT_BINARY_DIR}/slpbench.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/completion.bash RENAME slpbench
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

# Paths are relative to the file that names them, so that the prefix can be chosen or moved later.
file(RELATIVE_PATH lib_to_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set_target_properties(slpbench_shared PROPERTIES INSTALL_RPATH $ORIGIN)
set_target_properties(slpbench slpi slpbench_shared PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

set(public_cflags "")
set(public_libs "")
foreach(dependency FLINT GMP)
  get_filename_component(folder ${${dependency}_LIBRARY} DIRECTORY)
  if(NOT ${dependency}_INCLUDE_DIR IN_LIST CMAKE_C_IMPLICIT_INCLUDE_DIRECTORIES)
    string(APPEND public_cflags " -I${${dependency}_INCLUDE_DIR}")
  endif()
  if(NOT folder IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
    string(APPEND public_libs " -L${folder} -Wl,-rpath,${folder}")
  endif()
endforeach()
foreach(file slpi.pc slpbench.pc slpiConfig.cmake)
  configure_file(cmake/${file}.in ${file} @ONLY)
endforeach()
write_basic_package_version_file(slpiConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/slpi.pc ${PROJECT_BINARY_DIR}/slpbench.pc
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES ${PROJECT_BINARY_DIR}/slpiConfig.cmake ${PROJECT_BINARY_DIR}/slpiConfigVersion.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/slpi)
