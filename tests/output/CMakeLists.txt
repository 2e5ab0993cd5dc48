add_library(output_fake_run STATIC fake_run.c)
target_include_directories(output_fake_run PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(output_fake_run PUBLIC strake_output PkgConfig::CMOCKA)
strake_tests(output_fake_run)

add_executable(output_write_example write_example.c)
target_link_libraries(output_write_example PRIVATE output_fake_run)
strake_python_tests()
set_property(TEST output_readers APPEND
             PROPERTY ENVIRONMENT WRITE_EXAMPLE=$<TARGET_FILE:output_write_example>)

if(STRAKE_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  foreach(count 2 5)
    add_test(NAME output_ranks_on_${count} COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG}
                                                   ${count} $<TARGET_FILE:output_ranks>)
    set_tests_properties(output_ranks_on_${count} PROPERTIES LABELS mpi TIMEOUT 120)
  endforeach()
endif()
