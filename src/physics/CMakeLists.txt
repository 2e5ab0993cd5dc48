# Lets the compiler keep structs of vectors in registers.
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
  set(STRAKE_KERNEL_OPTIONS --param=sra-max-scalarization-size-Ospeed=4096 --param=sra-max-propagations=256 
      -fno-tree-loop-distribute-patterns -fno-trapping-math CACHE INTERNAL "")
endif()
strake_layer(physics strake_base OPTIONS ${STRAKE_KERNEL_OPTIONS})
