file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(strake ${sources})
target_link_libraries(strake PRIVATE strake_api PkgConfig::CJSON m)
set_target_properties(strake PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
