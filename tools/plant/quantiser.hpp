// A sensor or an actuator that has only the multiples of a step.
#pragma once

#include <cmath>
#include <cstdint>

#include "io/arrays.hpp"

namespace peddpc::tools {

/// Halves go away from 0, and `down` is towards 0, as in a cast to int.
enum class Rounding : std::uint8_t { nearest, down };

struct Quantiser {
  Vector steps;  ///< For each channel, where 0 means no steps. It may be empty.
  Rounding rounding = Rounding::nearest;

  void apply(Vector& values) const {
    for (int i = 0; i < count(steps); ++i) {
      if (steps[i] == 0) continue;
      const double exact = values[i] / steps[i];
      if (!std::isfinite(exact)) continue;
      const double nearest = std::round(exact);
      // A multiple must stay as it is, even after a float has held it: 0.3 / 0.1 is below 3.
      const bool on_step = std::abs(exact - nearest) <= 0x1p-24 * std::abs(exact);
      const double whole = rounding == Rounding::nearest || on_step ? nearest : std::trunc(exact);
      values[i] = whole == 0 ? 0 : whole * steps[i];  // Never −0.
    }
  }
};

}  // namespace peddpc::tools
