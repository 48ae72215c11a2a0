# Whole searches, of some seconds each.
set_directory_properties(PROPERTIES LABELS slow)
find_package(nlohmann_json 3.11 REQUIRED)

peddpc_add_test(tuning_tests
  SOURCES cases_test.cpp search_test.cpp ../tools/log_support.cpp ../tools/support.cpp
  LIBRARIES peddpc_tools GTest::gmock nlohmann_json::nlohmann_json)

add_test(NAME Tuning.TruePlants
  COMMAND ${PEDDPC_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/tune_plants.py
          $<TARGET_FILE:peddpc_program> heater 100)
