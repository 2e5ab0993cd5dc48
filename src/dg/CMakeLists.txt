strake_layer(dg strake_physics strake_element strake_linear strake_mesh
             OPTIONS ${STRAKE_KERNEL_OPTIONS})
