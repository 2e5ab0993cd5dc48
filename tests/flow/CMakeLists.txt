add_library(flow_support STATIC flow.c)
target_include_directories(flow_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(flow_support PUBLIC strake_case strake_solver PkgConfig::CMOCKA)
strake_tests(flow_support)
set_tests_properties(flow_corpus flow_couette flow_fluxes flow_invariance flow_spatial_order
                     flow_temporal_order PROPERTIES LABELS slow)
