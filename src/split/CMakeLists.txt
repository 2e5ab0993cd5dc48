strake_layer(split strake_time)
