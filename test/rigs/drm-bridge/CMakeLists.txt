# A library to preload for each chip. ../mesa.ts builds them.
cmake_minimum_required(VERSION 3.18)
project(vkfd_drm_bridge LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# The kernel's structs are meant to be filled in part.
add_compile_options(-g -Wall -Wextra -Wno-missing-field-initializers)
include_directories(SYSTEM "${DRM_HEADERS}")

add_library(bridge OBJECT bridge.cpp)
foreach(chip amdgpu nouveau)
    add_library(${chip}_bridge MODULE ${chip}.cpp)
    target_link_libraries(${chip}_bridge PRIVATE bridge ${CMAKE_DL_LIBS})
endforeach()
