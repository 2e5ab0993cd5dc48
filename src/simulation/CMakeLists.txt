pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET GLOBAL libcjson)
strake_layer(simulation strake_solver strake_case strake_output strake_report PkgConfig::CJSON)
