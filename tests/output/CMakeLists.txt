foreach(suffix "" _3d)
  add_library(output_fake_run${suffix} STATIC fake_run.c)
  target_include_directories(output_fake_run${suffix} PUBLIC ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(output_fake_run${suffix} PUBLIC strake_output${suffix} PkgConfig::CMOCKA)
  add_executable(output_write_example${suffix} write_example.c)
  target_link_libraries(output_write_example${suffix} PRIVATE output_fake_run${suffix})
endforeach()
strake_tests(output_fake_run)
foreach(name checkpoint continue integrals ranks)
  strake_test(output_${name}_3d test_${name}.c output_fake_run_3d)
endforeach()
set_tests_properties(output_continue_3d PROPERTIES LABELS slow)

strake_python_tests()
set_property(TEST output_readers APPEND
             PROPERTY ENVIRONMENT WRITE_EXAMPLE=$<TARGET_FILE:output_write_example>)
set_property(TEST output_solid_readers output_shape_readers APPEND
             PROPERTY ENVIRONMENT WRITE_EXAMPLE=$<TARGET_FILE:output_write_example_3d>)

if(STRAKE_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  foreach(program output_ranks output_ranks_3d)
    foreach(count 2 5)
      add_test(NAME ${program}_on_${count} COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG}
                                                   ${count} $<TARGET_FILE:${program}>)
      set_tests_properties(${program}_on_${count} PROPERTIES LABELS mpi TIMEOUT 120)
    endforeach()
  endforeach()
endif()
