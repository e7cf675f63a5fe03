cmake_minimum_required(VERSION 3.18)
project(wrong_pitch CXX)

set(CMAKE_CXX_STANDARD 20)
find_package(Vulkan REQUIRED)

foreach(program producer consumer)
  add_executable(${program} ${program}.cpp)
  # Debug information gives the findings and the trace their files and lines.
  target_compile_options(${program} PRIVATE -g)
  target_link_libraries(${program} Vulkan::Vulkan)
endforeach()
