add_executable(bench_peak peak.c)
target_include_directories(bench_peak PRIVATE ${PROJECT_SOURCE_DIR}/src)

add_executable(bench_parts parts.c)
target_link_libraries(bench_parts PRIVATE strake_case_3d strake_solver_3d)

add_executable(bench_evaluation evaluation.c)
target_link_libraries(bench_evaluation PRIVATE strake_case strake_operator)
add_executable(bench_evaluation_3d evaluation.c)
target_link_libraries(bench_evaluation_3d PRIVATE strake_case_3d strake_operator_3d)
