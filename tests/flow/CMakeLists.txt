foreach(twin "" _3d)
  add_library(flow_support${twin} STATIC flow.c)
  target_include_directories(flow_support${twin} PUBLIC ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(flow_support${twin} PUBLIC strake_case${twin} strake_solver${twin}
                                                   PkgConfig::CMOCKA)
endforeach()
strake_tests(flow_support)
set_tests_properties(flow_corpus flow_couette flow_fluxes flow_invariance flow_spatial_order
                     flow_temporal_order flow_corpus_3d flow_orientation_3d
                     flow_shape_order_3d flow_shapes_3d flow_spatial_order_3d flow_steady_3d
                     PROPERTIES LABELS slow)
