find_path(AMD_INCLUDE_DIR amd.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(AMD_LIBRARY amd REQUIRED)
include(${PROJECT_SOURCE_DIR}/cmake/superlu.cmake)

strake_common_layer(linear strake_base ${AMD_LIBRARY} ${CMAKE_DL_LIBS})
target_include_directories(strake_linear SYSTEM PRIVATE ${AMD_INCLUDE_DIR})
target_link_libraries(strake_linear PRIVATE strake::superlu)

if(STRAKE_MPI)
  pkg_search_module(PETSC REQUIRED IMPORTED_TARGET GLOBAL PETSc>=3.18 petsc>=3.18)
  target_link_libraries(strake_linear PRIVATE PkgConfig::PETSC)
endif()
