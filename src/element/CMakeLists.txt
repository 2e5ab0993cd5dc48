strake_layer(element strake_base)
