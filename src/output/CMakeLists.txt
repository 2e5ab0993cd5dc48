include(${PROJECT_SOURCE_DIR}/cmake/hdf5.cmake)
pkg_check_modules(OUTPUT_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL libcjson>=1.7.13 zlib)
# Under sanitizers Clang cannot honour `omp simd`, and would warn.
strake_layer(output strake_mesh strake_element strake_base strake::hdf5 PkgConfig::OUTPUT_LIBRARIES
             OPTIONS $<$<C_COMPILER_ID:Clang>:-Wno-pass-failed>)
