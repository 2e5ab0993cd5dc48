# Takes the place of the project's own for packaging/build-wheel, which has built everything.
cmake_minimum_required(VERSION 3.21)
project(strake_wheel LANGUAGES NONE)
install(DIRECTORY ${STRAKE_STAGE}/ DESTINATION . USE_SOURCE_PERMISSIONS)
