# These load the library into Python, which has no sanitizer's runtime.
strake_python_tests(python)
get_property(tests DIRECTORY PROPERTY TESTS)
set_property(TEST ${tests} APPEND PROPERTY ENVIRONMENT STRAKE_LIBRARY=$<TARGET_FILE:libstrake>
             PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/support:${PROJECT_SOURCE_DIR}/python
             OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1)
