# A user's firmware in C, with peddpc as a subdirectory or as an installed package.
cmake_minimum_required(VERSION 3.22)
project(firmware LANGUAGES C CXX)

if(PEDDPC_SOURCES)
  add_subdirectory(${PEDDPC_SOURCES} peddpc)
else()
  find_package(peddpc REQUIRED)
endif()

add_executable(firmware main.c)
set_target_properties(firmware PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF OUTPUT_NAME image SUFFIX .elf)
target_compile_options(firmware PRIVATE -Wall -Wextra -Wpedantic -Werror)
# With this target, any use of the heap fails to link.
target_link_libraries(firmware PRIVATE peddpc::mps2)
