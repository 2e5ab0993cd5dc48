# strake_layer(NAME [LIBRARY...]): the static library strake_NAME, from the C files of this folder.
function(strake_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  add_library(strake_${name} STATIC ${sources})
  target_include_directories(strake_${name} PUBLIC ${PROJECT_SOURCE_DIR}/src
                                                   ${PROJECT_SOURCE_DIR}/include)
  target_link_libraries(strake_${name} PUBLIC ${ARGN} OpenMP::OpenMP_C m)
endfunction()

# Tests share the cores, and threads that spin while they wait would starve each other.
set(strake_test_environment OMP_WAIT_POLICY=passive)

# strake_tests(LIBRARY...): a cmocka program FOLDER_NAME for each test_NAME.c of this folder.
function(strake_tests)
  get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(GLOB sources CONFIGURE_DEPENDS test_*.c)
  foreach(source IN LISTS sources)
    get_filename_component(stem ${source} NAME_WE)
    string(REGEX REPLACE "^test_" "${folder}_" name ${stem})
    add_executable(${name} ${source})
    target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
    target_compile_definitions(${name} PRIVATE STRAKE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    target_link_libraries(${name} PRIVATE ${ARGN} PkgConfig::CMOCKA)
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT ${strake_test_environment})
  endforeach()
endfunction()

# strake_python_tests([LABEL...]): a test FOLDER_NAME for each unittest file test_NAME.py of this
# folder. It finds the program in the environment variable STRAKE, the source tree in
# STRAKE_SOURCE_DIR, and can import modules from tests/support.
function(strake_python_tests)
  get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(GLOB sources CONFIGURE_DEPENDS test_*.py)
  set(environment ${strake_test_environment}
      STRAKE=${PROJECT_BINARY_DIR}/strake STRAKE_SOURCE_DIR=${PROJECT_SOURCE_DIR}
      PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/support PYTHONDONTWRITEBYTECODE=1)
  foreach(source IN LISTS sources)
    get_filename_component(stem ${source} NAME_WE)
    string(REGEX REPLACE "^test_" "${folder}_" name ${stem})
    add_test(NAME ${name} COMMAND ${STRAKE_PYTHON} -m unittest discover -v
                                  -s ${CMAKE_CURRENT_SOURCE_DIR} -p ${stem}.py)
    set_tests_properties(${name} PROPERTIES LABELS "${ARGN}" ENVIRONMENT "${environment}"
                                            FAIL_REGULAR_EXPRESSION "Ran 0 tests")
  endforeach()
endfunction()
