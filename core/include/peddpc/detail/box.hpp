// A lower and an upper bound for each channel. Either may be infinite.
#pragma once

#include "peddpc/detail/arena.hpp"
#include "peddpc/span.hpp"

namespace peddpc::detail {

template <class T>
struct Interval {
  T min;
  T max;
};

template <class T>
class Box {
 public:
  constexpr Box(Arena<T>& arena, int channels)
      : channels_(channels), bounds_(arena.reals(2 * channels)) {}

  /// One number for all channels, or one a channel.
  void set(Span<const T> min, Span<const T> max);
  void shrink_to(const Box& other) {
    other.clip(bounds_);
    other.clip(bounds_ + channels_);
  }

  [[nodiscard]] Span<const T> min() const { return {bounds_, channels_}; }
  [[nodiscard]] Span<const T> max() const { return {bounds_ + channels_, channels_}; }

  void clip(T* values) const;
  /// The range of normalᵀv + offset over the box.
  [[nodiscard]] Interval<T> range(const T* normal, T offset) const;

 private:
  int channels_;
  T* bounds_;
};

}  // namespace peddpc::detail
