#include "peddpc/detail/auto/control/slope.hpp"

#include "auto/constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Slope<T>::clear() {
  set_zero(numbers_, (kinds + 1) * sizes_.outputs);
  std::fill_n(counts_, 2 * sizes_.outputs, 0);
}

template <class T>
void Slope<T>::follow(int output, T change, int samples, int stride) {
  T* own = numbers_ + output * kinds;
  T& found = numbers_[kinds * sizes_.outputs + output];
  int& waited = counts_[2 * output];
  int& usual = counts_[2 * output + 1];
  const int longest = kSlopeTicks * stride;
  waited = std::min(waited + samples, longest);
  if (change == 0) {
    // The ramp is over once its next change is clearly overdue.
    if (waited > usual + usual / 4) own[last] = own[mean] = found = 0;
    return;
  }
  // After so long a wait, the plant has taken the last change for a step.
  usual = waited < longest ? waited : 0;
  const T pace = change / static_cast<T>(waited);
  const T rate = static_cast<T>(waited) / static_cast<T>(longest);
  const T part_of_tick = std::min(rate * kSlopeTicks, T{1});
  waited = 0;

  const T agreed = std::clamp(T{0}, std::min(pace, own[last]), std::max(pace, own[last]));
  const T low = std::min(agreed, T{0}) - kClearOfNoise<T> * own[jitter];
  const T high = std::max(agreed, T{0}) + kClearOfNoise<T> * own[jitter];
  own[mean] = std::clamp(own[mean] + rate * (std::clamp(pace, low, high) - own[mean]), low, high);

  const T bend = std::abs(pace - own[last]);
  const bool straight = std::max(bend, own[jitter]) < kStraight<T> * part_of_tick * std::abs(pace);
  const T gentle = std::min(std::abs(agreed), kGentleSlope<T> / static_cast<T>(stride));
  if (straight && std::abs(own[mean]) < gentle) own[mean] = std::copysign(gentle, agreed);

  // A step or a corner is no jitter, since the change on one side of it is small.
  own[jitter] += rate * (std::min({bend, std::abs(pace), std::abs(own[last])}) - own[jitter]);
  if (own[jitter] < kFaded<T>) own[jitter] = 0;
  own[last] = usual > 0 ? pace : 0;
  found = std::abs(own[mean]) > part_of_tick * own[jitter] + kFaded<T> ? own[mean] : 0;
}

template class Slope<double>;
template class Slope<float>;

}  // namespace peddpc::detail
