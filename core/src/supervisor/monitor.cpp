#include "peddpc/detail/supervisor/monitor.hpp"

#include "signals/usable.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// The ticks in a block, unless the horizon is longer.
constexpr int kBlock = 25;
/// A block is bad beyond this unrest: an error in scales, or an input's swing as a part of its
/// range.
template <class T>
constexpr T kUnrest = static_cast<T>(0.125);
/// The verdict takes this many strikes. A bad block gives 5, so it takes 8 of them, which is longer
/// than a rough start lasts. It gives 1 if the user seems to have switched the plant off.
constexpr int kStrikes = 40;
constexpr int kFullStrike = 5;
/// A steady error is getting better once it has fallen by this many scales, and a swing, which
/// varies from block to block, once it has fallen to this part.
template <class T>
constexpr T kNearer = static_cast<T>(0.02);
template <class T>
constexpr T kCalmer = static_cast<T>(0.7);
/// An error counts as no more than this many scales, so that a snapshot can hold its square.
template <class T>
constexpr T kLargestError = static_cast<T>(1e4);

}  // namespace

template <class T>
void Monitor<T>::interrupt() {
  health_ = Health::ok;
  strikes_ = 0;
  start_block();
}

template <class T>
void Monitor<T>::start_block() {
  set_zero(numbers_, sizes_.inputs + sizes_.outputs);
  squares_ = 0;
  ticks_ = 0;
}

template <class T>
Health Monitor<T>::follow(const Sample& sample, int stride) {
  if (++samples_ < stride) return health_;
  samples_ = 0;
  const int m = sizes_.inputs;
  for (int i = 0; i < m + sizes_.outputs; ++i) {
    T value = 0;
    if (i >= m) {
      value = sample.outputs.error(i - m) / sample.scales[i - m];
    } else if (const T min = sample.bounds.min()[i]; usable(min) && (excused_ & bit_of(i)) == 0) {
      value = (sample.inputs[i] - min) / (sample.bounds.max()[i] - min);
    }
    value = std::clamp(value, -kLargestError<T>, kLargestError<T>);
    numbers_[i] += value;
    squares_ += value * value;
  }
  if (++ticks_ >= std::max(kBlock, sizes_.horizon)) judge(sample);
  return health_;
}

template <class T>
void Monitor<T>::judge(const Sample& sample) {
  const int m = sizes_.inputs;
  const auto count = static_cast<T>(ticks_);
  T square = squares_ / count;  // Of the unrest.
  T steady = 0;                 // The part of it that the errors' means make up.
  T asked = 0;                  // The same measure of the setpoints' change.
  bool lost = false;
  for (int i = 0; i < m + sizes_.outputs; ++i) {
    const T mean = numbers_[i] / count;
    if (i < m) {
      square -= mean * mean;
      continue;
    }
    steady += mean * mean;
    lost = lost || (std::abs(mean) > kUnrest<T> / 2 && sample.outputs.lost(i - m));
    T& setpoint = numbers_[i + sizes_.outputs];
    const T change = (sample.setpoints[i - m] - setpoint) / sample.scales[i - m];
    asked += change * change;
    setpoint = sample.setpoints[i - m];
  }
  start_block();

  // An error of up to twice the setpoints' change is their doing.
  if (square < kUnrest<T> * kUnrest<T> || square < 4 * asked) return interrupt();
  const T unrest = std::sqrt(square);
  const bool stalled = 2 * steady > square;
  if (strikes_ == 0 || unrest < (stalled ? to_beat_ - kNearer<T> : kCalmer<T> * to_beat_)) {
    interrupt();
    to_beat_ = unrest;
  }
  const bool switched_off = stalled && sample.resting && !lost;
  strikes_ = std::min(strikes_ + (switched_off ? 1 : kFullStrike), kStrikes);
  if (strikes_ == kStrikes) health_ = stalled ? Health::stalled : Health::swinging;
}

template class Monitor<double>;
template class Monitor<float>;

}  // namespace peddpc::detail
