strake_layer(time strake_hdg)
