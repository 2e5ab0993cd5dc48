strake_layer(time strake_operator strake_line)
