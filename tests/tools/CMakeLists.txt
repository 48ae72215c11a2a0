find_package(nlohmann_json 3.11 REQUIRED)

peddpc_add_test(tools_tests
  SOURCES
    auto_cases_test.cpp
    auto_simulate_test.cpp
    auto_table_test.cpp
    check_test.cpp
    closed_loop_test.cpp
    command_line_test.cpp
    examples_test.cpp
    files_test.cpp
    generate_test.cpp
    labelled_log_test.cpp
    linear_plant_test.cpp
    log_cases_test.cpp
    log_files_test.cpp
    log_numbers_test.cpp
    log_support.cpp
    log_test.cpp
    long_table_test.cpp
    nonlinear_plant_test.cpp
    qp_file_test.cpp
    replay_test.cpp
    report_test.cpp
    resample_test.cpp
    rig_test.cpp
    safety_test.cpp
    scenario_test.cpp
    simulate_test.cpp
    stamps_test.cpp
    starting_log_test.cpp
    step_test_test.cpp
    support.cpp
    sweep_test.cpp
    transfer_plant_test.cpp
    tune_test.cpp
  LIBRARIES peddpc_tools GTest::gmock nlohmann_json::nlohmann_json)

# Debian's packages serve /usr/bin/python3, which need not be the first python3 on the PATH.
find_program(PEDDPC_PYTHON python3 HINTS /usr/bin REQUIRED)
get_target_property(formats peddpc_log_formats INTERFACE_COMPILE_DEFINITIONS)
foreach(format Mat Xlsx)
  string(TOUPPER ${format} upper)
  if(NOT "PEDDPC_READS_${upper}=true" IN_LIST formats)
    set(format Without${format})
  endif()
  add_test(NAME BinaryLogs.${format}
    COMMAND ${CMAKE_COMMAND} -E env PEDDPC_PROGRAM=$<TARGET_FILE:peddpc_program>
            ${PEDDPC_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_binary_logs.py ${format})
endforeach()
