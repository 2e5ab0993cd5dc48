strake_layer(hdg strake_dg)
target_compile_options(strake_hdg PRIVATE ${STRAKE_KERNEL_OPTIONS})
