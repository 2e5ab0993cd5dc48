strake_layer(dg strake_physics strake_element strake_linear strake_mesh)
target_compile_options(strake_dg PRIVATE ${STRAKE_KERNEL_OPTIONS})
