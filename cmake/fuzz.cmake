# Two libFuzzer programs, for 2D and 3D, from each tests/fuzz/fuzz_NAME.c. Both take seeds from
# tests/fuzz/NAME/ and words from tests/fuzz/NAME.dict where they exist. The target `fuzz` runs them
# all, one after another.
# Without STRAKE_FUZZ the sources are only compiled, so that they keep up with the readers.
set(STRAKE_FUZZ_SECONDS 600 CACHE STRING "How long the target `fuzz` runs each fuzzer")
file(GLOB sources CONFIGURE_DEPENDS tests/fuzz/fuzz_*.c)
if(STRAKE_FUZZ)
  add_custom_target(fuzz)
endif()

function(strake_fuzzer target source)
  if(STRAKE_FUZZ)
    string(REGEX REPLACE "^fuzz_" "" name ${target})
    string(REGEX REPLACE "_3d$" "" kind ${name})
    set(seeds ${PROJECT_SOURCE_DIR}/tests/fuzz/${kind})
    set(arguments -max_total_time=${STRAKE_FUZZ_SECONDS} -timeout=20 -artifact_prefix=${name}-
                  corpus/${name})
    if(EXISTS ${seeds})
      list(APPEND arguments ${seeds})
    endif()
    if(EXISTS ${seeds}.dict)
      list(APPEND arguments -dict=${seeds}.dict)
    endif()
    add_executable(${target} ${source})
    target_link_options(${target} PRIVATE -fsanitize=fuzzer)
    add_custom_target(run_${target} USES_TERMINAL
                      COMMAND ${CMAKE_COMMAND} -E make_directory corpus/${name}
                      COMMAND ${target} ${arguments})
    add_dependencies(fuzz run_${target})
  else()
    add_library(${target} OBJECT ${source})
  endif()
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${target} PRIVATE ${ARGN})
endfunction()

set(readers strake_case strake_output strake_mesh)
strake_twins(readers_3d ${readers})
foreach(source IN LISTS sources)
  get_filename_component(target ${source} NAME_WE)
  strake_fuzzer(${target} ${source} ${readers})
  strake_fuzzer(${target}_3d ${source} ${readers_3d})
endforeach()
