strake_tests(strake_dg)
