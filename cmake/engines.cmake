# strake_engine(TARGET TOP_LAYER SYMBOL): a static library of one object, which joins TOP_LAYER and
# the layers of its dimension below it. Only SYMBOL stays global, so that both dimensions, whose
# functions share their names, fit in one program. The objects must hold machine code, so
# they are built without LTO.
function(strake_engine target top symbol)
  set(layers)
  set(others)
  set(pending ${top})
  while(pending)
    list(POP_FRONT pending library)
    set(dimension)
    if(TARGET ${library})
      get_target_property(dimension ${library} STRAKE_DIMENSION)
    endif()
    if(NOT dimension)
      list(APPEND others ${library})
    elseif(NOT library IN_LIST layers)
      list(APPEND layers ${library})
      get_target_property(needed ${library} LINK_LIBRARIES)
      list(APPEND pending ${needed})
    endif()
  endwhile()
  list(REMOVE_DUPLICATES others)
  list(FILTER others EXCLUDE REGEX "^::@") # CMake's own marks of a folder

  list(TRANSFORM layers REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE objects)
  # Common symbols cannot be local, and llvm-objcopy would make them so: the locks of OpenMP's
  # critical sections and reductions, and a flag of AddressSanitizer.
  set(kept ${symbol} .gomp_critical_user_* ___asan_globals_registered)
  list(TRANSFORM kept PREPEND --keep-global-symbol=)
  set(joined ${CMAKE_CURRENT_BINARY_DIR}/${target}.o)
  add_custom_command(OUTPUT ${joined} DEPENDS ${layers} COMMAND_EXPAND_LISTS VERBATIM
                     COMMAND ${CMAKE_LINKER} -r -o ${joined}.whole ${objects}
                     COMMAND ${CMAKE_OBJCOPY} --wildcard ${kept} ${joined}.whole ${joined}
                     COMMAND ${CMAKE_COMMAND} -E rm ${joined}.whole)
  add_library(${target} STATIC ${joined})
  set_target_properties(${target} PROPERTIES LINKER_LANGUAGE C)
  target_link_libraries(${target} INTERFACE ${others})
endfunction()
