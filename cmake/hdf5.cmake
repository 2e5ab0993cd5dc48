# The target strake::hdf5, if there is an HDF5. Many installations have no hdf5.pc, and CMake's own
# search finds those.
include_guard(GLOBAL)
set(least_hdf5 1.10.7)
pkg_search_module(PC_HDF5 QUIET IMPORTED_TARGET GLOBAL hdf5-serial>=${least_hdf5}
                  hdf5>=${least_hdf5})

# One under HDF5_ROOT or CMAKE_PREFIX_PATH wins over the system's, though only that has the file.
find_path(NAMED_HDF5_HEADERS hdf5.h HINTS ${HDF5_ROOT} ENV HDF5_ROOT PATH_SUFFIXES include
          NO_SYSTEM_ENVIRONMENT_PATH NO_CMAKE_SYSTEM_PATH)
if(PC_HDF5_FOUND AND (NOT NAMED_HDF5_HEADERS OR NAMED_HDF5_HEADERS IN_LIST PC_HDF5_INCLUDE_DIRS))
  add_library(strake::hdf5 INTERFACE IMPORTED GLOBAL)
  target_link_libraries(strake::hdf5 INTERFACE PkgConfig::PC_HDF5)
  return()
endif()

if(NAMED_HDF5_HEADERS AND NOT HDF5_ROOT)
  get_filename_component(HDF5_ROOT ${NAMED_HDF5_HEADERS} DIRECTORY)
endif()
find_package(HDF5 ${least_hdf5} COMPONENTS C)
if(NOT HDF5_FOUND)
  return()
endif()
add_library(strake::hdf5 INTERFACE IMPORTED GLOBAL)
target_include_directories(strake::hdf5 INTERFACE ${HDF5_INCLUDE_DIRS})
target_link_libraries(strake::hdf5 INTERFACE ${HDF5_LIBRARIES} ${CMAKE_DL_LIBS})
if(HDF5_IS_PARALLEL)
  find_package(MPI REQUIRED COMPONENTS C) # its hdf5.h includes mpi.h
  target_include_directories(strake::hdf5 INTERFACE ${MPI_C_INCLUDE_DIRS})
  target_link_libraries(strake::hdf5 INTERFACE ${MPI_C_LIBRARIES})
endif()
