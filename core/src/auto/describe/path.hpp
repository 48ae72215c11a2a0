// The path from one input to one output in the terms of `Lag` and `ProcessModel`, and its
// translation from and to a user's model, whose lags are time constants.
#pragma once

#include <cmath>

#include "auto/model_constants.hpp"
#include "peddpc/detail/auto/estimate/process_model.hpp"
#include "peddpc/model.hpp"

namespace peddpc::detail {

/// The time constant of a `Lag`, to within 0.1 samples.
template <class T>
T time_constant(T lag) {
  return std::sqrt(lag * (lag + 1));
}

template <class T>
T lag_of(T time_constant) {
  const T square = time_constant * time_constant;
  return 2 * square / (1 + std::sqrt(1 + 4 * square));
}

template <class T>
struct Path {
  T gain = 0;  ///< In scales.
  T lag = 0;
  T second_lag = 0;
  T delay = 0;

  /// `unit` is the output's scale over the input's.
  static Path from(const BasicModel<T>& model, T unit) {
    constexpr auto kLongest = static_cast<T>(kIntegratorLag);
    const bool integrates = model.gain == 0 && model.slope != 0;
    const T first = integrates ? kLongest : std::max(model.lag, model.second_lag);
    const T second = integrates ? model.second_lag : std::min(model.lag, model.second_lag);
    Path path{(integrates ? model.slope * kLongest : model.gain) / unit, first, lag_of(second)};
    path.shorten(kLongest);
    path.lag = lag_of(path.lag);
    // A `Lag` answers on its own sample, and so about half a sample sooner than a real one.
    path.delay = model.dead_time + 1 + (second - path.second_lag);
    return path;
  }

  /// In scales. The model has its fit already.
  void write(BasicModel<T>& model) const {
    model.slope = gain / time_constant(lag);
    model.lag = model.fit == Fit::integrator ? static_cast<T>(kIntegratorLag) : time_constant(lag);
    model.gain = model.slope * model.lag;
    model.second_lag = time_constant(second_lag);
    model.dead_time = std::max(delay - 1 - (model.second_lag - second_lag), T{0});
  }

  /// Cuts a longer first lag to this, and keeps the slope.
  void shorten(T longest) {
    if (lag <= longest) return;
    gain *= longest / lag;
    lag = longest;
  }

  /// How quickly a unit of input moves the output, to compare paths by.
  [[nodiscard]] T pace() const { return std::abs(gain) / (lag + second_lag + delay); }
};

/// A path with a gain of 1, a tick at a time.
template <class T>
class PathFilter {
 public:
  PathFilter(const Path<T>& path, int stride)
      : first_(path.lag, stride), second_(path.second_lag, stride) {}

  /// The input has been delayed already.
  T advance(T input) { return second_.advance(first_.advance(input)); }

 private:
  Lag<T> first_;
  Lag<T> second_;
};

}  // namespace peddpc::detail
