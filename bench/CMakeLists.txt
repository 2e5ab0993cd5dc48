add_executable(bench_peak peak.c)
target_include_directories(bench_peak PRIVATE ${PROJECT_SOURCE_DIR}/src)
