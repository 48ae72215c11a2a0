// The priming signal: independent uniform draws, the same for a seed on every target.
#pragma once

#include <cstdint>

#include "peddpc/detail/input_set.hpp"

namespace peddpc::detail {

template <class T>
class Primer {
 public:
  constexpr Primer(Arena<T>& arena, const Sizes& sizes, const Region<T>& bounds)
      : sizes_(sizes),
        bounds_(bounds),
        min_(arena.kept.take(sizes.inputs)),
        max_(arena.kept.take(sizes.inputs)) {}

  void seed(std::uint32_t seed) { state_ = seed; }
  void set_range(Span<const T> min, Span<const T> max);

  /// Draws from the part of the range within the bounds.
  void draw(T* input);
  /// The largest scaled input in the range.
  [[nodiscard]] T magnitude(const Units<T>& units) const;

  void transfer(Archive<T>& archive);

 private:
  [[nodiscard]] Interval<T> interval(int channel) const;

  const Sizes& sizes_;
  const Region<T>& bounds_;
  T* min_;
  T* max_;
  std::uint64_t state_ = 0;
};

}  // namespace peddpc::detail
