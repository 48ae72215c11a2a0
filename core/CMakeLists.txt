target_include_directories(peddpc PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)

target_sources(peddpc PRIVATE
  src/archive.cpp
  src/assembly.cpp
  src/c_api.cpp
  src/column_factor.cpp
  src/dynamic_controller.cpp
  src/engine.cpp
  src/excitation.cpp
  src/formulation.cpp
  src/input_set.cpp
  src/learner.cpp
  src/limits.cpp
  src/linear_map.cpp
  src/past.cpp
  src/planner.cpp
  src/primer.cpp
  src/reference.cpp
  src/region.cpp
  src/rolling_factor.cpp
  src/row_factor.cpp
  src/snapshot.cpp
  src/units.cpp
  src/validation.cpp
  src/weights.cpp
  src/window.cpp)

# An object of its own, so that a C++ program links none of it.
set_source_files_properties(src/c_api.cpp TARGET_DIRECTORY peddpc PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON)
