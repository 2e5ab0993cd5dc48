# Everything that `cmake --install` copies.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

target_include_directories(libstrake INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                               $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

if(STRAKE_PORTABLE)
  # The system can then pick the library's quickest build for the processor. Otherwise the program
  # is one file to copy.
  file(RELATIVE_PATH to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  strake_share_library(${to_library})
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
