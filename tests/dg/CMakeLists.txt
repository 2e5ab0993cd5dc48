strake_tests(strake_dg)
strake_test(dg_kernels_3d test_kernels.c strake_dg_3d)
