strake_tests(strake_mesh)
