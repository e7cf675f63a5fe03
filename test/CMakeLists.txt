# The client programs and the test driver. test/support/global-setup.ts builds them.
cmake_minimum_required(VERSION 3.18)
project(vkfd_tests LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# Stacks need only lines. Vulkan structs are meant to be filled in part.
add_compile_options(-g1 -Wall -Wextra -Wno-missing-field-initializers)
find_package(Threads REQUIRED)
find_package(Vulkan REQUIRED)

file(GLOB driver_sources CONFIGURE_DEPENDS driver/*.cpp)
add_library(test_driver MODULE ${driver_sources})
target_include_directories(test_driver SYSTEM PRIVATE ${Vulkan_INCLUDE_DIRS})
file(GENERATE OUTPUT test_driver.json CONTENT
     [[{"file_format_version": "1.0.0", "ICD": {"library_path": "./libtest_driver.so", "api_version": "1.3.0"}}]])

file(GENERATE OUTPUT empty.cpp CONTENT "")
add_library(fake_opengl MODULE "${PROJECT_BINARY_DIR}/empty.cpp")
set_target_properties(fake_opengl PROPERTIES OUTPUT_NAME GL SUFFIX .so.1)
add_library(fake_nvidia MODULE "${PROJECT_BINARY_DIR}/empty.cpp")
set_target_properties(fake_nvidia PROPERTIES OUTPUT_NAME GLX_nvidia SUFFIX .so.0)

file(GLOB harness_sources CONFIGURE_DEPENDS clients/harness/*.cpp)
add_library(harness OBJECT ${harness_sources})
target_include_directories(harness PUBLIC clients)
target_link_libraries(harness PUBLIC Vulkan::Vulkan Threads::Threads ${CMAKE_DL_LIBS})

file(GLOB client_sources CONFIGURE_DEPENDS clients/cases/*.cpp clients/programs/*.cpp)
list(FILTER client_sources EXCLUDE REGEX "/programs/(allocations|newer[^/]*)\\.cpp$")
add_executable(client ${client_sources})
target_compile_definitions(client PRIVATE "FAKE_OPENGL_LIBRARY=\"$<TARGET_FILE:fake_opengl>\""
                           "FAKE_NVIDIA_LIBRARY=\"$<TARGET_FILE:fake_nvidia>\"")
target_precompile_headers(client PRIVATE clients/harness/all.h)
target_link_libraries(client PRIVATE harness)

# It has its own malloc, so it cannot share a program with cases that run under a sanitizer.
add_executable(allocations clients/programs/allocations.cpp)
target_link_libraries(allocations PRIVATE harness)

if(NEWER_HEADERS)
    file(GLOB newer_sources CONFIGURE_DEPENDS clients/programs/newer*.cpp)
    add_executable(newer ${newer_sources})
    target_include_directories(newer SYSTEM BEFORE PRIVATE "${NEWER_HEADERS}")
    target_link_libraries(newer PRIVATE harness)
endif()

file(GLOB workload_sources CONFIGURE_DEPENDS bench/*.cpp)
add_executable(workloads EXCLUDE_FROM_ALL ${workload_sources})
target_compile_options(workloads PRIVATE -O2)
target_link_libraries(workloads PRIVATE harness)
