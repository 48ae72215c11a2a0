// The priming signal: independent uniform draws, the same for a seed on every target.
#pragma once

#include <cstdint>

#include "peddpc/detail/box.hpp"

namespace peddpc::detail {

template <class T>
class Primer {
 public:
  constexpr Primer(Arena<T>& arena, int inputs) : range_(arena, inputs) {}

  void configure(const Box<T>& bounds, Span<const T> min, Span<const T> max, std::uint32_t seed);

  /// Draws from the part of the range within the bounds.
  void draw(const Box<T>& bounds, T* input);
  /// The largest input in the range.
  [[nodiscard]] T magnitude() const;

 private:
  [[nodiscard]] Interval<T> interval(const Box<T>& bounds, int channel) const;

  Box<T> range_;
  std::uint64_t state_ = 0;
};

}  // namespace peddpc::detail
