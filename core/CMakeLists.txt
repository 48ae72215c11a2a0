target_include_directories(peddpc PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)

target_sources(peddpc PRIVATE
  src/box.cpp
  src/column_factor.cpp
  src/dynamic_controller.cpp
  src/engine.cpp
  src/excitation.cpp
  src/formulation.cpp
  src/linear_map.cpp
  src/past.cpp
  src/planner.cpp
  src/primer.cpp
  src/rolling_factor.cpp
  src/row_factor.cpp
  src/validation.cpp
  src/window.cpp)
