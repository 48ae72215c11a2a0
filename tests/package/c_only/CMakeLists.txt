# A user's project that knows nothing of C++, with peddpc as a subdirectory or installed.
cmake_minimum_required(VERSION 3.22)
project(c_only LANGUAGES C)

if(PEDDPC_SOURCES)
  add_subdirectory(${PEDDPC_SOURCES} peddpc)
else()
  find_package(peddpc 0.1 REQUIRED)
endif()

add_executable(c_loop ../../../examples/consumer/loop.c)
target_link_libraries(c_loop PRIVATE peddpc::peddpc)
