strake_python_tests()
set_tests_properties(cli_kill PROPERTIES LABELS slow)
