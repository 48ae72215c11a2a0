// The priming signal: independent uniform draws, the same for a seed on every target.
#pragma once

#include <cstdint>

#include "peddpc/detail/planning/input_set.hpp"
#include "peddpc/detail/signals/dice.hpp"

namespace peddpc::detail {

template <class T>
class Primer {
 public:
  constexpr Primer(Arena<T>& arena, const Sizes& sizes, const Region<T>& bounds)
      : sizes_(sizes),
        bounds_(bounds),
        min_(arena.kept.take_packed(sizes.inputs)),
        max_(arena.kept.take_packed(sizes.inputs)) {}

  void seed(std::uint32_t seed) { dice_ = Dice(seed); }
  void set_range(Span<const T> min, Span<const T> max);

  /// Draws from the part of the range within the bounds.
  void draw(const T* safe_input, T* input);
  /// The signal has driven an output beyond its sensor's range. The draws move halfway to the safe
  /// input, and after a few times they stop. Both last until `resume` or a new range.
  void back_off() { retreats_ = std::min(retreats_ + 1, kMostRetreats); }
  void resume() { retreats_ = 0; }
  [[nodiscard]] bool stopped() const { return retreats_ == kMostRetreats; }
  /// The largest scaled input in the range.
  [[nodiscard]] T magnitude(const Units<T>& units) const;

  void transfer(Archive<T>& archive);
  void transfer_retreats(Archive<T>& archive);

 private:
  static constexpr int kMostRetreats = 4;

  [[nodiscard]] Interval<T> interval(int channel) const;

  const Sizes& sizes_;
  const Region<T>& bounds_;
  T* min_;
  T* max_;
  Dice dice_;
  int retreats_ = 0;
};

}  // namespace peddpc::detail
