strake_tests(strake_api)
target_link_libraries(simulation_schedule PRIVATE strake_case)
target_link_libraries(simulation_recovery PRIVATE strake_output)

add_executable(simulation_example ${PROJECT_SOURCE_DIR}/examples/api/shear_wave.c)
target_link_libraries(simulation_example PRIVATE strake_api)
add_test(NAME simulation_example COMMAND simulation_example)

if(STRAKE_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  add_test(NAME simulation_arrays_on_2 COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2
                                               $<TARGET_FILE:simulation_arrays>)
  set(environment ${strake_test_environment}
      OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_btl=self,vader
      OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1
      OMPI_MCA_oob_tcp_if_include=lo)
  set_tests_properties(simulation_arrays_on_2 PROPERTIES LABELS mpi PROCESSORS 2
                                                         ENVIRONMENT "${environment}")
endif()
