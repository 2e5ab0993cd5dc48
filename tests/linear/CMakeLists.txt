strake_tests(strake_linear)
