strake_tests(strake_base)
target_sources(tableau_conditions PRIVATE ${PROJECT_SOURCE_DIR}/src/time/tableau.c)
