# A project of its own that uses peddpc: copy this folder to start yours.
#
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX   with peddpc installed under PREFIX
#   cmake -S . -B build -DPEDDPC_GIT_URL=URL         with peddpc fetched and built here
#   cmake --build build && ctest --test-dir build
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES C CXX)

set(PEDDPC_GIT_URL "" CACHE STRING "Fetch peddpc from this repository")
set(PEDDPC_GIT_TAG main CACHE STRING "The branch, tag or commit to fetch")
if(PEDDPC_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(peddpc GIT_REPOSITORY ${PEDDPC_GIT_URL} GIT_TAG ${PEDDPC_GIT_TAG})
  FetchContent_MakeAvailable(peddpc)
else()
  find_package(peddpc 0.1 REQUIRED)
endif()

add_executable(cpp_loop loop.cpp)
target_link_libraries(cpp_loop PRIVATE peddpc::peddpc)

add_executable(c_loop loop.c)
target_link_libraries(c_loop PRIVATE peddpc::peddpc)

enable_testing()
add_test(NAME cpp_loop COMMAND cpp_loop)
add_test(NAME c_loop COMMAND c_loop)
