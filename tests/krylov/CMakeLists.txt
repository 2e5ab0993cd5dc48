strake_tests(flow_support)
strake_test(krylov_parts_3d test_parts.c flow_support_3d)
