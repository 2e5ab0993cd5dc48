strake_layer(solver strake_split)
