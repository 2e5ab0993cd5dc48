# strake_stop_for(LIBRARY...): ends the configuration, and says how to get each library.
function(strake_stop_for)
  # The package in Debian, then in Fedora.
  set(pkg-config pkgconf pkgconf-pkg-config)
  set(AMD libsuitesparse-dev suitesparse-devel)
  set(METIS libmetis-dev metis-devel)
  set(SuperLU libsuperlu-dev SuperLU-devel)
  set(HDF5 libhdf5-dev hdf5-devel)
  set(cJSON libcjson-dev cjson-devel)
  set(libpng libpng-dev libpng-devel)
  set(zlib zlib1g-dev zlib-devel)
  foreach(library IN LISTS ARGN)
    list(GET ${library} 0 package)
    string(APPEND debian " ${package}")
    list(GET ${library} 1 package)
    string(APPEND fedora " ${package}")
  endforeach()
  list(JOIN ARGN ", " names)
  message(FATAL_ERROR "Strake needs these, which are missing or too old: ${names}\n"
          "  Debian, Ubuntu: sudo apt-get install${debian}\n"
          "  Fedora, RHEL:   sudo dnf install${fedora}\n"
          "If you have them elsewhere, name their prefixes in CMAKE_PREFIX_PATH. "
          "docs/install.md gives the least versions.")
endfunction()
