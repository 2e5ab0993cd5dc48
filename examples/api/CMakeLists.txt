cmake_minimum_required(VERSION 3.20)
project(shear_wave LANGUAGES C)

find_package(strake REQUIRED)
add_executable(shear_wave shear_wave.c)
target_link_libraries(shear_wave PRIVATE strake::strake m)
