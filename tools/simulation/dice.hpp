// Random numbers that are the same with every standard library, which its distributions are not.
#pragma once

#include <cstdint>
#include <random>

namespace peddpc::tools {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  /// Uniform in [−1, 1).
  double symmetric() { return static_cast<double>(engine_() >> 11U) * 0x1p-52 - 1; }
  /// Normal, with a mean of 0 and a standard deviation of 1.
  double gaussian();

 private:
  std::mt19937_64 engine_;
};

}  // namespace peddpc::tools
