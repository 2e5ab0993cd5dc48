strake_layer(line strake_dg OPTIONS ${STRAKE_KERNEL_OPTIONS})
