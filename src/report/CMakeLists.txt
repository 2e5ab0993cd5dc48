pkg_check_modules(REPORT_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL libcjson libpng)
strake_layer(report strake_output PkgConfig::REPORT_LIBRARIES)
