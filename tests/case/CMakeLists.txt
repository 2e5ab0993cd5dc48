strake_tests(strake_case)
