# The target strake::superlu. A static library is linked. A shared one is loaded at first need, so
# the target then defines its folder and name.
get_filename_component(superlu_folder ${SUPERLU_LIBRARY} DIRECTORY)

# The headers give the width of an index, so those beside the library come first.
find_path(SUPERLU_INCLUDE_DIR slu_ddefs.h PATHS ${superlu_folder}/../include
          PATH_SUFFIXES superlu SuperLU NO_DEFAULT_PATH)
find_path(SUPERLU_INCLUDE_DIR slu_ddefs.h HINTS ${PC_SUPERLU_INCLUDE_DIRS} PATH_SUFFIXES superlu
          REQUIRED)
add_library(strake::superlu INTERFACE IMPORTED GLOBAL)
target_include_directories(strake::superlu INTERFACE ${SUPERLU_INCLUDE_DIR})

if(SUPERLU_LIBRARY MATCHES "\\.a$")
  # SuperLU can be built with a BLAS of its own, and with METIS.
  find_library(SUPERLU_OWN_BLAS blas PATHS ${superlu_folder} NO_DEFAULT_PATH)
  if(SUPERLU_OWN_BLAS)
    set(BLAS_LIBRARIES ${SUPERLU_OWN_BLAS})
  elseif(NOT BLAS_LIBRARIES)
    find_package(BLAS REQUIRED)
  endif()
  target_link_libraries(strake::superlu INTERFACE ${SUPERLU_LIBRARY} ${BLAS_LIBRARIES}
                                                  ${METIS_LIBRARY} m)
  return()
endif()

# The soname names the version whose headers we saw, and outlives its minor updates.
execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${SUPERLU_LIBRARY} OUTPUT_VARIABLE superlu_facts)
get_filename_component(superlu_name ${SUPERLU_LIBRARY} NAME)
if(superlu_facts MATCHES "SONAME +([^\n]+)")
  set(superlu_name ${CMAKE_MATCH_1})
endif()
target_compile_definitions(strake::superlu INTERFACE STRAKE_SUPERLU_FOLDER="${superlu_folder}"
                                                     STRAKE_SUPERLU_NAME="${superlu_name}")
target_link_libraries(strake::superlu INTERFACE ${CMAKE_DL_LIBS})
