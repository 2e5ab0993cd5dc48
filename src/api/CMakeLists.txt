include(${PROJECT_SOURCE_DIR}/cmake/engines.cmake)
strake_engine(strake_engine_2d strake_simulation ENGINE_2D)
strake_engine(strake_engine_3d strake_simulation_3d ENGINE_3D)
strake_common_layer(api strake_engine_2d strake_engine_3d)
