// What the program says or does differently for each method, where a line is enough.
#pragma once

#include <algorithm>

#include "control/controller_config.hpp"

namespace peddpc::tools {

constexpr bool is_auto(const Dimensions& dimensions) {
  return dimensions.method == Method::automatic;
}

/// As files spell it.
constexpr const char* method_name(Method method) {
  return method == Method::window ? "window" : "auto";
}

/// The key that, with `horizon`, sets most of the controller's memory.
constexpr const char* memory_key(const Dimensions& dimensions) {
  return is_auto(dimensions) ? "order" : "window";
}

/// What the controller keeps of a log.
constexpr const char* recording_name(const Dimensions& dimensions) {
  return is_auto(dimensions) ? "log" : "window";
}

/// The ticks at the end of a run that its MSE covers by default.
constexpr int default_score_last(const Dimensions& dimensions, int steps) {
  return is_auto(dimensions) ? std::max(steps / 4, 1) : dimensions.window;
}

/// The samples that the settings take a tick to have. It is 1 if the controller chooses its stride.
inline int given_stride(const ControllerConfig& config) {
  return std::max(config.settings.stride, 1);
}

/// The most samples that a reference may always hold.
inline int reference_samples(const ControllerConfig& config) {
  return config.dimensions.horizon * given_stride(config);
}

}  // namespace peddpc::tools
