strake_tests(strake_api)
target_link_libraries(simulation_schedule PRIVATE strake_case)

add_executable(simulation_example ${PROJECT_SOURCE_DIR}/examples/api/shear_wave.c)
target_link_libraries(simulation_example PRIVATE strake_api)
add_test(NAME simulation_example COMMAND simulation_example)
