if(NOT STRAKE_MPI)
  return()
endif()
find_package(MPI REQUIRED COMPONENTS C)

# More ranks than cores, through shared memory and loopback only.
set(local_mpi
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
    OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_pml=ob1
    OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo OMP_WAIT_POLICY=passive)

add_executable(parallel_solver solver.c pair.c)
target_include_directories(parallel_solver PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(parallel_solver PRIVATE STRAKE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(parallel_solver PRIVATE strake_simulation PkgConfig::CMOCKA)
foreach(count 1 2 3 5)
  add_test(NAME parallel_solver_on_${count} COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG}
                                                    ${count} $<TARGET_FILE:parallel_solver>)
  set_tests_properties(parallel_solver_on_${count} PROPERTIES LABELS mpi PROCESSORS ${count}
                       ENVIRONMENT "STRAKE_TEST_RANKS=${count};${local_mpi}")
endforeach()

strake_python_tests(mpi)
set_property(TEST parallel_program parallel_solid APPEND PROPERTY ENVIRONMENT
             MPIEXEC=${MPIEXEC_EXECUTABLE} ${local_mpi})
set_property(TEST parallel_program parallel_solid PROPERTY PROCESSORS 2)
