peddpc_add_test(c_api_tests SOURCES auto_test.cpp c_api_test.cpp released_test.cpp)
target_include_directories(c_api_tests PRIVATE ${PROJECT_SOURCE_DIR}/examples/consumer)
