// The inputs that may be used to excite a plant that is not known yet: the part of the priming
// range that is within the input bounds.
#pragma once

#include <algorithm>

#include "peddpc/detail/planning/input_set.hpp"
#include "peddpc/settings.hpp"

namespace peddpc::detail {

template <class T>
class PrimingRange {
 public:
  constexpr PrimingRange(Arena<T>& arena, int inputs, const Region<T>& bounds)
      : inputs_(inputs), bounds_(bounds), own_(arena, inputs, 0) {}

  void configure(const BasicSettings<T>& settings) {
    own_.set({inputs_, 0, settings.priming_min, settings.priming_max, {}, {}});
  }
  /// If the bounds have moved off the range, it is their nearest end.
  [[nodiscard]] Interval<T> interval(int input) const {
    const T min = bounds_.min()[input];
    const T max = bounds_.max()[input];
    return {std::clamp(own_.min()[input], min, max), std::clamp(own_.max()[input], min, max)};
  }

 private:
  int inputs_;
  const Region<T>& bounds_;
  Region<T> own_;
};

}  // namespace peddpc::detail
