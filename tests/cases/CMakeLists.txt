strake_python_tests()
set_tests_properties(cases_accuracy cases_extruded cases_notes
                     cases_separation cases_steady_convergence cases_steady_step
                     cases_nonreflecting cases_sources cases_shock_tubes cases_steady_shocks
                     cases_resolution cases_vortex_through_outlet PROPERTIES LABELS slow)
