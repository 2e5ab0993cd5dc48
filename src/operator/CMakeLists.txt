strake_layer(operator strake_hdg OPTIONS ${STRAKE_KERNEL_OPTIONS})
