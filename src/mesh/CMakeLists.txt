find_library(METIS_LIBRARY metis REQUIRED)
strake_layer(mesh strake_element strake_base ${METIS_LIBRARY})
