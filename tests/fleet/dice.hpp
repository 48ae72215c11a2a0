// Random numbers that are the same for a seed with every compiler and standard library.
#pragma once

#include <cmath>
#include <cstdint>
#include <random>

namespace peddpc::fleet {

inline constexpr double kPi = 3.141592653589793;

/// Never draw twice among the operands of one expression: C++ leaves their order open.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : bits_(seed) {}

  double uniform(double low = 0, double high = 1) {
    return low + (high - low) * static_cast<double>(bits_() >> 11U) / 0x1p53;
  }

  /// Uniform in the logarithm.
  double spread(double low, double high) { return low * std::pow(high / low, uniform()); }

  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform()));
    return radius * std::cos(2 * kPi * uniform());
  }

  bool heads() { return uniform() < 0.5; }

  /// The value or 0, with even chances.
  double maybe(double value) { return heads() ? value : 0; }

 private:
  std::mt19937_64 bits_;
};

}  // namespace peddpc::fleet
