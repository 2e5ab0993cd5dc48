pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)
strake_layer(simulation strake_solver strake_case strake_output strake_report PkgConfig::CJSON)
