# The shared library.
set(exports ${PROJECT_SOURCE_DIR}/packaging/exports.map)
add_library(libstrake SHARED $<TARGET_OBJECTS:strake_api>)
target_link_libraries(libstrake PRIVATE strake_api)
target_link_options(libstrake PRIVATE LINKER:--version-script=${exports} LINKER:--as-needed)
set_target_properties(libstrake PROPERTIES
  OUTPUT_NAME strake EXPORT_NAME strake LINKER_LANGUAGE C LINK_DEPENDS ${exports}
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} INSTALL_RPATH_USE_LINK_PATH ON)
set_target_properties(strake PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

# Makes the program load that library from a folder, given relative to its own, in place of holding
# the layers itself.
function(strake_share_library folder)
  get_target_property(libraries strake LINK_LIBRARIES)
  list(TRANSFORM libraries REPLACE "^strake_api$" libstrake)
  set_target_properties(strake PROPERTIES LINK_LIBRARIES "${libraries};m"
                                          INSTALL_RPATH "$ORIGIN/${folder}")
endfunction()
