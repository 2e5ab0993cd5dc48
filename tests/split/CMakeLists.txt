strake_tests(flow_support)
set_tests_properties(split_bisection PROPERTIES LABELS slow)
