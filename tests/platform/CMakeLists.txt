peddpc_add_test(platform_tests
  SOURCES frame_test.cpp linux_test.cpp loop_test.cpp server_test.cpp
  LIBRARIES peddpc::linux peddpc_hil_link GTest::gmock)

if(TARGET tools_tests)
  target_sources(tools_tests PRIVATE hil_command_test.cpp)
endif()

add_executable(stdio_target EXCLUDE_FROM_ALL stdio_target.cpp)
target_link_libraries(stdio_target PRIVATE peddpc_hil_link)
peddpc_warnings(stdio_target)
