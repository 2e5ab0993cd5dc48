strake_layer(hdg strake_dg OPTIONS ${STRAKE_KERNEL_OPTIONS})
