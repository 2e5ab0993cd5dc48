# What `pip install` adds to the Python package: the library, the program and the examples.
strake_share_library(../lib)
target_include_directories(libstrake INTERFACE ${PROJECT_SOURCE_DIR}/include)
# RPATH, unlike RUNPATH, wins over LD_LIBRARY_PATH, where another Strake may lie.
target_link_options(strake PRIVATE LINKER:--disable-new-dtags)
# A wheel holds no links, so the file itself gets the name that the program asks for.
set_property(TARGET libstrake PROPERTY VERSION)
install(TARGETS strake DESTINATION bin)
install(TARGETS libstrake LIBRARY DESTINATION lib NAMELINK_SKIP)
install(DIRECTORY examples DESTINATION . PATTERN "*-results" EXCLUDE PATTERN build EXCLUDE
        PATTERN __pycache__ EXCLUDE)

# The package refuses to load on a processor that lacks one of these.
if(NOT STRAKE_PORTABLE AND EXISTS /proc/cpuinfo)
  file(STRINGS /proc/cpuinfo flags REGEX "^(flags|Features)" LIMIT_COUNT 1)
  string(REGEX MATCHALL "[a-z0-9_]+" flags "${flags}")
  list(FILTER flags INCLUDE REGEX "^(abm|avx.*|bmi.|f16c|fma4?|movbe|sse4_.|atomics|sve2?)$")
  list(JOIN flags "\n" flags)
  file(WRITE ${PROJECT_BINARY_DIR}/processor.txt "${flags}\n")
  install(FILES ${PROJECT_BINARY_DIR}/processor.txt DESTINATION lib)
endif()
