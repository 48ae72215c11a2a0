target_include_directories(peddpc
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE src)

target_sources(peddpc PRIVATE
  src/api/assembly.cpp
  src/api/auto_rules.cpp
  src/api/c_api.cpp
  src/api/dynamic_controller.cpp
  src/api/front.cpp
  src/api/model_calls.cpp
  src/api/validation.cpp
  src/api/window_rules.cpp
  src/auto/actuate/actuator.cpp
  src/auto/control/dynamics.cpp
  src/auto/control/forecast.cpp
  src/auto/control/levels.cpp
  src/auto/control/ramp.cpp
  src/auto/control/regulator.cpp
  src/auto/control/slope.cpp
  src/auto/control/spare.cpp
  src/auto/control/stall.cpp
  src/auto/control/target.cpp
  src/auto/control/tracker.cpp
  src/auto/describe/curve.cpp
  src/auto/describe/given.cpp
  src/auto/describe/margins.cpp
  src/auto/description.cpp
  src/auto/estimate/batch.cpp
  src/auto/estimate/cause.cpp
  src/auto/estimate/gains.cpp
  src/auto/estimate/history.cpp
  src/auto/estimate/learner.cpp
  src/auto/estimate/learner_starts.cpp
  src/auto/estimate/loads.cpp
  src/auto/estimate/noise.cpp
  src/auto/estimate/predictor.cpp
  src/auto/estimate/prior.cpp
  src/auto/estimate/process_fit.cpp
  src/auto/estimate/search.cpp
  src/auto/estimate/survey.cpp
  src/auto/excite/opening.cpp
  src/auto/excite/prober.cpp
  src/auto/method.cpp
  src/auto/phases.cpp
  src/auto/requests.cpp
  src/auto/sample/averager.cpp
  src/auto/sample/record.cpp
  src/auto/snapshot.cpp
  src/auto/start_from.cpp
  src/auto/user_calls.cpp
  src/planning/input_set.cpp
  src/planning/limits.cpp
  src/planning/linear_map.cpp
  src/planning/plane.cpp
  src/planning/planner.cpp
  src/signals/region.cpp
  src/signals/units.cpp
  src/snapshot/archive.cpp
  src/snapshot/sections.cpp
  src/supervisor/guard.cpp
  src/supervisor/monitor.cpp
  src/supervisor/reference.cpp
  src/supervisor/saturation.cpp
  src/supervisor/screen.cpp
  src/supervisor/supervisor.cpp
  src/window/column_factor.cpp
  src/window/excitation.cpp
  src/window/formulation.cpp
  src/window/learner.cpp
  src/window/method.cpp
  src/window/past.cpp
  src/window/primer.cpp
  src/window/rolling_factor.cpp
  src/window/row_factor.cpp
  src/window/snapshot.cpp
  src/window/spikes.cpp
  src/window/weights.cpp
  src/window/window.cpp)

# Objects of their own, so that a program links neither the code nor the texts of those it does not use.
set_source_files_properties(src/api/c_api.cpp src/api/auto_rules.cpp src/api/window_rules.cpp
  src/api/model_calls.cpp
  src/auto/describe/curve.cpp src/auto/describe/given.cpp src/auto/description.cpp
  src/api/dynamic_controller.cpp src/auto/snapshot.cpp src/auto/estimate/batch.cpp src/window/snapshot.cpp
  src/snapshot/archive.cpp src/snapshot/sections.cpp TARGET_DIRECTORY peddpc PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON)
