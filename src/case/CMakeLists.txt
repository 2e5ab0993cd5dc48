file(GLOB syntax CONFIGURE_DEPENDS syntax/*.c expressions/*.c)
strake_library(strake_case_syntax ${syntax})
target_link_libraries(strake_case_syntax PUBLIC strake_base)
strake_layer(case strake_case_syntax strake_mesh strake_time strake_element strake_base
             WITHOUT syntax expressions)
