find_package(CLI11 2.1 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus 3.3 REQUIRED)

# All of the program but main(), so that tests can link it.
add_library(peddpc_tools STATIC
  cli/command_line.cpp
  cli/outputs.cpp
  commands/check.cpp
  commands/closed_loop_command.cpp
  commands/commands.cpp
  commands/generate.cpp
  commands/hil.cpp
  commands/log_command.cpp
  commands/paper.cpp
  commands/qp.cpp
  commands/replay.cpp
  commands/seeds_command.cpp
  commands/simulate.cpp
  commands/sweep.cpp
  commands/tune.cpp
  control/local_controller.cpp
  identify/assessment.cpp
  identify/estimate.cpp
  identify/excitation.cpp
  identify/hankel.cpp
  identify/recording.cpp
  identify/subspace.cpp
  io/json.cpp
  io/output_file.cpp
  io/progress.cpp
  io/text_file.cpp
  io/wording.cpp
  log/cells.cpp
  log/clock.cpp
  log/columns.cpp
  log/faults.cpp
  log/layout.cpp
  log/log.cpp
  plant/linear_plant.cpp
  plant/nonlinear_plant.cpp
  qp/qp_file.cpp
  replay/replay.cpp
  replay/replay_csv.cpp
  report/axis.cpp
  report/chart.cpp
  report/log_charts.cpp
  report/page.cpp
  report/run_charts.cpp
  report/svg.cpp
  report/sweep_charts.cpp
  scenario/controller_table.cpp
  scenario/plant_table.cpp
  scenario/scenario.cpp
  scenario/table.cpp
  scenario/timeline.cpp
  scenario/toml_document.cpp
  simulation/closed_loop.cpp
  simulation/rig.cpp
  simulation/run_csv.cpp
  simulation/summary.cpp
  simulation/verdict.cpp
  sweep/condition.cpp
  sweep/ensemble.cpp
  sweep/paper.cpp
  sweep/results.cpp
  sweep/variants.cpp
  tune/knobs.cpp
  tune/problem.cpp
  tune/search.cpp
  tune/trial.cpp
  tune/tuning_file.cpp)
target_include_directories(peddpc_tools PUBLIC .)
target_compile_features(peddpc_tools PUBLIC cxx_std_20)
target_compile_definitions(peddpc_tools PRIVATE PEDDPC_VERSION="${PROJECT_VERSION}")
# A plant must round alike everywhere for a run to repeat bit for bit.
target_compile_options(peddpc_tools PRIVATE -fno-fast-math -ffp-contract=off)
target_link_libraries(peddpc_tools
  PUBLIC peddpc::peddpc fmt::fmt Threads::Threads
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
peddpc_warnings(peddpc_tools)
add_subdirectory(generate)
add_subdirectory(hil)

add_executable(peddpc_program main.cpp)
set_target_properties(peddpc_program PROPERTIES OUTPUT_NAME peddpc)
target_link_libraries(peddpc_program PRIVATE peddpc_tools)
peddpc_warnings(peddpc_program)
