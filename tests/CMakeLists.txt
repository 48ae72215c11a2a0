if(CMAKE_CROSSCOMPILING)
  include(${PROJECT_SOURCE_DIR}/cmake/CrossGoogleTest.cmake)
else()
  find_package(GTest REQUIRED)
endif()
include(GoogleTest)

# peddpc_add_test(NAME SOURCES file... [LIBRARIES target...]) makes one GoogleTest program. A suite
# whose name starts with Slow gets the label `slow`.
function(peddpc_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE peddpc::peddpc GTest::gtest_main ${arg_LIBRARIES})
  target_compile_definitions(${name} PRIVATE PEDDPC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  peddpc_warnings(${name})
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 TEST_FILTER -Slow*)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 TEST_FILTER Slow*
                       PROPERTIES LABELS slow)
endfunction()

if(PEDDPC_TOOLS)
  add_subdirectory(tools)
  add_subdirectory(reference)
  add_subdirectory(tuning)
  add_subdirectory(fuzz)
endif()
add_subdirectory(c_api)
add_subdirectory(platform)
