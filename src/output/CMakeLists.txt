pkg_search_module(HDF5 REQUIRED IMPORTED_TARGET GLOBAL hdf5-serial hdf5)
pkg_check_modules(OUTPUT_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL libcjson zlib)
strake_layer(output strake_mesh strake_element strake_base PkgConfig::HDF5
             PkgConfig::OUTPUT_LIBRARIES)
# Under sanitizers Clang cannot honour `omp simd`, and would warn.
target_compile_options(strake_output PRIVATE $<$<C_COMPILER_ID:Clang>:-Wno-pass-failed>)
