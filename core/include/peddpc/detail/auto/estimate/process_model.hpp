// One output as a control engineer would first describe it: two lags, and a gain and a dead time
// for each input and disturbance. Times are in samples and gains in scales. An integrator is a lag
// much longer than the time for which it was watched.
#pragma once

#include <algorithm>

#include "peddpc/detail/auto/sizes.hpp"

namespace peddpc::detail {

/// A view of `size(drivers)` numbers.
template <class T>
class ProcessModel {
 public:
  static constexpr int size(int drivers) { return fields + 2 * drivers; }
  ProcessModel(T* numbers, int drivers) : numbers_(numbers), drivers_(drivers) {}

  void copy_from(const ProcessModel& other) const {
    for (int i = 0; i < size(drivers_); ++i) numbers_[i] = other.numbers_[i];
  }

  [[nodiscard]] T& lag() const { return numbers_[lag_field]; }
  /// No longer than the first.
  [[nodiscard]] T& second_lag() const { return numbers_[second_lag_field]; }
  /// If it is above 0, a spring with this damping ratio takes the place of the lags. Its period is
  /// 2π times `lag()`.
  [[nodiscard]] T& damping() const { return numbers_[damping_field]; }
  [[nodiscard]] T& gain(int driver) const { return numbers_[fields + driver]; }
  /// With 0, an input shows in the reading that it is passed with. Most sampled plants have 1 more
  /// than their dead time.
  [[nodiscard]] T& delay(int driver) const { return numbers_[fields + drivers_ + driver]; }

  // How it fits a record. A residual is what it leaves unexplained of an entry.
  /// The correlation of neighbouring residuals that the fit allows for.
  [[nodiscard]] T& colour() const { return numbers_[colour_field]; }
  /// Minus the logarithm of its likelihood.
  [[nodiscard]] T& misfit() const { return numbers_[misfit_field]; }
  /// The residuals' variance, in two parts: the white one, as of a single sample, and the rest.
  [[nodiscard]] T& noise() const { return numbers_[noise_field]; }
  [[nodiscard]] T& bias() const { return numbers_[bias_field]; }

 private:
  enum Field {
    lag_field,
    second_lag_field,
    damping_field,
    colour_field,
    misfit_field,
    noise_field,
    bias_field,
    fields
  };

  T* numbers_;
  int drivers_;
};

/// A lag with a gain of 1, taken a block of samples at a time, over which its input is held. Sample
/// by sample it is y ← y + (u − y) / (1 + lag), which needs no exponential.
template <class T>
struct Lag {
  Lag(T lag, int samples) {
    // Powers of 1 − x are kept as their distances from 1, which float holds however small x is.
    T doubled = 1 / (1 + lag);
    for (int left = samples; left > 0; left /= 2) {
      if (left % 2 == 1) rise += doubled * (1 - rise);
      doubled *= 2 - doubled;
    }
    mean_rise = std::clamp(1 - lag * rise / static_cast<T>(samples), T{0}, rise);
  }

  /// Returns the mean of the block.
  T advance(T input) {
    const T distance = input - state;
    const T mean = state + mean_rise * distance;
    state += rise * distance;
    return mean;
  }

  // The part of the way to the input that it has gone, at the end of a block and on average.
  T rise = 0;
  T mean_rise = 0;
  T state = 0;
};

/// A mass on a spring with a gain of 1, likewise, but only roughly.
template <class T>
struct Spring {
  /// `time` is its period over 2π.
  Spring(T time, T damping, int samples) {
    const T angle = static_cast<T>(samples) / time;
    pull = angle * angle;
    keep = 1 / (1 + 2 * damping * angle);
  }

  T advance(T input) {
    speed = keep * speed + pull * (input - state);
    return state += speed;
  }

  T pull = 0;
  T keep = 0;
  T speed = 0;
  T state = 0;
};

}  // namespace peddpc::detail
