# The shared library, and everything that `cmake --install` copies.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(exports ${PROJECT_SOURCE_DIR}/packaging/exports.map)
add_library(libstrake SHARED $<TARGET_OBJECTS:strake_api>)
target_link_libraries(libstrake PRIVATE strake_api)
target_link_options(libstrake PRIVATE LINKER:--version-script=${exports} LINKER:--as-needed)
target_include_directories(libstrake INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                               $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(libstrake PROPERTIES
  OUTPUT_NAME strake EXPORT_NAME strake LINKER_LANGUAGE C LINK_DEPENDS ${exports}
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} INSTALL_RPATH_USE_LINK_PATH ON)
set_target_properties(strake PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

if(STRAKE_PORTABLE)
  # The program then loads the shared library, of which the system can pick the quickest build
  # for the processor. Otherwise it holds the layers itself, and is one file to copy.
  get_target_property(libraries strake LINK_LIBRARIES)
  list(TRANSFORM libraries REPLACE "^strake_api$" libstrake)
  file(RELATIVE_PATH to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(strake PROPERTIES LINK_LIBRARIES "${libraries};m"
                                          INSTALL_RPATH "$ORIGIN/${to_library}")
else()
  set(pkg_config_run_path [[ -Wl,-rpath,${libdir}]])
endif()

install(TARGETS strake)
install(TARGETS libstrake EXPORT strake)
install(DIRECTORY include/strake TYPE INCLUDE)
install(FILES cli/strake.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES cli/strake.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME strake)
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/strake
        PATTERN "*-results" EXCLUDE PATTERN build EXCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/strake)
install(EXPORT strake NAMESPACE strake:: FILE strake-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(strake-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/strake-config-version.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(packaging/strake.pc.in strake.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/strake.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
