function(strake_library target)
  add_library(${target} STATIC ${ARGN})
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/include)
  target_link_libraries(${target} PUBLIC OpenMP::OpenMP_C m)
endfunction()

# strake_common_layer(NAME [LIBRARY...]): the static library strake_NAME, from the C files under
# this folder, which know no dimension.
function(strake_common_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  strake_library(strake_${name} ${sources})
  target_link_libraries(strake_${name} PUBLIC ${ARGN})
endfunction()

# Sets `result` to the libraries, with each replaced by its 3D twin if it has one.
function(strake_twins result)
  set(twins)
  foreach(library IN LISTS ARGN)
    if(TARGET ${library}_3d)
      set(library ${library}_3d)
    endif()
    list(APPEND twins ${library})
  endforeach()
  set(${result} ${twins} PARENT_SCOPE)
endfunction()

# strake_layer(NAME [LIBRARY...] [OPTIONS OPTION...] [WITHOUT FOLDER...]): strake_NAME for 2D and
# strake_NAME_3d, from the C files under this folder. Folders named `plane` belong to the first
# alone, and those named `solid` to the second.
function(strake_layer name)
  cmake_parse_arguments(layer "" "" "OPTIONS;WITHOUT" ${ARGN})
  file(GLOB_RECURSE all CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
  foreach(dimension 2 3)
    set(target strake_${name})
    set(libraries ${layer_UNPARSED_ARGUMENTS})
    set(other solid)
    if(dimension EQUAL 3)
      set(target ${target}_3d)
      strake_twins(libraries ${libraries})
      set(other plane)
    endif()
    set(sources ${all})
    foreach(folder IN LISTS other layer_WITHOUT)
      list(FILTER sources EXCLUDE REGEX "(^|/)${folder}/")
    endforeach()
    strake_library(${target} ${sources})
    target_compile_definitions(${target} PUBLIC STRAKE_DIM=${dimension})
    target_compile_options(${target} PRIVATE ${layer_OPTIONS} -fno-lto) # see engines.cmake
    target_link_libraries(${target} PUBLIC ${libraries})
    set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON STRAKE_DIMENSION ${dimension})
  endforeach()
endfunction()

# Tests share the cores, and threads that spin while they wait would starve each other.
set(strake_test_environment OMP_WAIT_POLICY=passive)

function(strake_test name source)
  add_executable(${name} ${source})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(${name} PRIVATE STRAKE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE ${ARGN} PkgConfig::CMOCKA)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT ${strake_test_environment})
endfunction()

# strake_tests(LIBRARY...): a cmocka program FOLDER_NAME for each test_NAME.c of this folder, and
# FOLDER_NAME_3d, on the libraries' 3D twins, for each in its subfolder `solid`.
function(strake_tests)
  get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  strake_twins(twins ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS test_*.c solid/test_*.c)
  foreach(source IN LISTS sources)
    get_filename_component(stem ${source} NAME_WE)
    string(REGEX REPLACE "^test_" "${folder}_" name ${stem})
    if(source MATCHES "/solid/${stem}.c$")
      strake_test(${name}_3d ${source} ${twins})
    else()
      strake_test(${name} ${source} ${ARGN})
    endif()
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
