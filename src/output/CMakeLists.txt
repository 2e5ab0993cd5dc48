pkg_search_module(HDF5 REQUIRED IMPORTED_TARGET GLOBAL hdf5-serial hdf5)
pkg_check_modules(OUTPUT_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL libcjson zlib)
strake_layer(output strake_mesh strake_element strake_base PkgConfig::HDF5
             PkgConfig::OUTPUT_LIBRARIES)
