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

# The independent algebra is not under test, so it is optimised and not instrumented in any build.
add_library(peddpc_test_support STATIC support/algebra.cpp support/loop.cpp support/uncondensed.cpp)
target_include_directories(peddpc_test_support PRIVATE .)
target_link_libraries(peddpc_test_support PRIVATE peddpc::peddpc)
target_compile_options(peddpc_test_support PRIVATE -O1 -fno-sanitize=all -ffp-contract=off)
# Eigen would otherwise allocate in one way with AddressSanitizer and in another without.
target_compile_definitions(peddpc_test_support PUBLIC EIGEN_MALLOC_ALREADY_ALIGNED=0)
peddpc_warnings(peddpc_test_support)

peddpc_add_test(library_tests LIBRARIES peddpc_test_support SOURCES
  core/excitation_test.cpp
  core/factor_test.cpp
  core/fault_test.cpp
  core/formulation_test.cpp
  core/operation_test.cpp
  core/refusal_test.cpp
  core/snapshot_test.cpp
  core/static_controller_test.cpp
  solver/kernel_test.cpp
  solver/qp_test.cpp)
target_compile_options(library_tests PRIVATE $<$<CONFIG:Release>:-Og>)  # Compiling is the slow part.
target_include_directories(library_tests PRIVATE ${PROJECT_SOURCE_DIR}/solver/src)
target_link_options(library_tests PRIVATE
  LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=_Znwm,--wrap=_Znam)

if(PEDDPC_TOOLS)
  add_subdirectory(tools)
  add_subdirectory(reference)
  add_subdirectory(tuning)
  add_subdirectory(fuzz)
endif()
add_subdirectory(c_api)
add_subdirectory(platform)
