// Random numbers that are the same for a seed on every target: Steele, Lea and Flood's SplitMix64.
#pragma once

#include <cstdint>

namespace peddpc::detail {

class Dice {
 public:
  constexpr explicit Dice(std::uint32_t seed = 0) : low_(seed) {}

  /// In [0, 1). 24 bits are exact in float, so both precisions draw alike.
  template <class T>
  T uniform() {
    std::uint64_t bits = (std::uint64_t{high_} << 32U | low_) + 0x9E3779B97F4A7C15U;
    low_ = static_cast<std::uint32_t>(bits);
    high_ = static_cast<std::uint32_t>(bits >> 32U);
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return static_cast<T>(static_cast<std::uint32_t>(bits >> 40U)) / static_cast<T>(1U << 24U);
  }

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.word(low_);
    archive.word(high_);
  }

 private:
  std::uint32_t low_;
  std::uint32_t high_ = 0;
};

}  // namespace peddpc::detail
