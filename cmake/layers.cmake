# strake_layer(NAME [LIBRARY...]): the static library strake_NAME, from the C files of this folder.
function(strake_layer name)
  file(GLOB sources CONFIGURE_DEPENDS *.c)
  add_library(strake_${name} STATIC ${sources})
  target_include_directories(strake_${name} PUBLIC ${PROJECT_SOURCE_DIR}/src
                                                   ${PROJECT_SOURCE_DIR}/include)
  target_link_libraries(strake_${name} PUBLIC ${ARGN} OpenMP::OpenMP_C m)
endfunction()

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
  endforeach()
endfunction()
