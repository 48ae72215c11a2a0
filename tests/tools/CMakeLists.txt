find_package(nlohmann_json 3.11 REQUIRED)

peddpc_add_test(tools_tests
  SOURCES
    check_test.cpp
    closed_loop_test.cpp
    command_line_test.cpp
    examples_test.cpp
    files_test.cpp
    generate_test.cpp
    linear_plant_test.cpp
    log_support.cpp
    log_test.cpp
    nonlinear_plant_test.cpp
    qp_file_test.cpp
    replay_test.cpp
    report_test.cpp
    scenario_test.cpp
    simulate_test.cpp
    support.cpp
    sweep_test.cpp
    tune_test.cpp
  LIBRARIES peddpc_tools GTest::gmock nlohmann_json::nlohmann_json)
