strake_layer(krylov strake_time)
