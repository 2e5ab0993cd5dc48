find_path(AMD_INCLUDE_DIR amd.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(AMD_LIBRARY amd REQUIRED)
find_path(METIS_INCLUDE_DIR metis.h REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)
pkg_check_modules(SUPERLU REQUIRED superlu)

strake_layer(linear strake_base ${AMD_LIBRARY} ${METIS_LIBRARY} ${CMAKE_DL_LIBS})
target_include_directories(strake_linear SYSTEM PRIVATE ${AMD_INCLUDE_DIR} ${METIS_INCLUDE_DIR}
                                                        ${SUPERLU_INCLUDE_DIRS})

# SuperLU is loaded at first need, in the version whose headers we saw.
string(REGEX MATCH "^[0-9]+" superlu_major ${SUPERLU_VERSION})
target_compile_definitions(strake_linear
                           PRIVATE STRAKE_SUPERLU_LIBRARY="libsuperlu.so.${superlu_major}")

if(STRAKE_MPI)
  pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET GLOBAL PETSc)
  target_link_libraries(strake_linear PRIVATE PkgConfig::PETSC)
endif()
