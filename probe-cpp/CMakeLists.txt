# The program behind `vkfd probe` and `vkfd doctor`.
cmake_minimum_required(VERSION 3.18)
project(vkfd_probe LANGUAGES CXX)

find_path(VKFD_VULKAN_INCLUDE_DIR vulkan/vulkan_core.h HINTS "$ENV{VULKAN_SDK}/include" REQUIRED)
find_library(VKFD_VULKAN_LOADER NAMES vulkan libvulkan.so.1 HINTS "$ENV{VULKAN_SDK}/lib" REQUIRED)

add_executable(vkfd-probe main.cpp device.cpp memory.cpp sync.cpp)
set_target_properties(vkfd-probe PROPERTIES
    CXX_STANDARD 20 CXX_STANDARD_REQUIRED ON RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}/bin>")
# Vulkan structs are meant to be filled in part.
target_compile_options(vkfd-probe PRIVATE -Wall -Wextra -Wno-missing-field-initializers)
target_include_directories(vkfd-probe SYSTEM PRIVATE "${VKFD_VULKAN_INCLUDE_DIR}")
target_link_libraries(vkfd-probe PRIVATE "${VKFD_VULKAN_LOADER}")
