strake_layer(operator strake_hdg)
target_compile_options(strake_operator PRIVATE ${STRAKE_KERNEL_OPTIONS})
