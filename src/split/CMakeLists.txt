strake_layer(split strake_krylov)
