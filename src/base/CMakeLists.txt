strake_layer(base)
