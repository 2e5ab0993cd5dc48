strake_python_tests()
set_tests_properties(examples_tutorial examples_aerofoil examples_cases examples_solid examples_internal
                     examples_shocks PROPERTIES LABELS slow)
