#include "peddpc/detail/auto/control/target.hpp"

#include "auto/constants.hpp"
#include "signals/period.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Target<T>::break_off() {
  slope_.clear();
  ramp_.clear();
  following_ = false;
}

/// The limits only reach to the horizon. Beyond it, they hold because the setpoint is within them.
template <class T>
T Target<T>::at(int tick, int output) const {
  const Limits<T>& limits = supervisor_.limits();
  const T margin = limits.margins()[output];
  return std::clamp(supervisor_.reference().outputs().col(tick)[output],
                    limits.outputs().min()[output] + margin,
                    limits.outputs().max()[output] - margin);
}

/// Scaled, and the shorter way round.
template <class T>
T Target<T>::distance(int output, T to, T from) const {
  const T plain = to + turns_towards(from, to, supervisor_.periods()[output]) - from;
  return std::clamp(plain / supervisor_.units().scales()[sizes_.inputs + output],
                    -kLargestChange<T>, kLargestChange<T>);
}

template <class T>
void Target<T>::follow(int stride) {
  const int end = ticks() - 1;
  if (end < 0) return;
  for (int i = 0; i < sizes_.outputs; ++i) {
    const T last = at(end, i);
    const T change = following_ && last != last_[i] ? distance(i, last, last_[i]) : 0;
    slope_.follow(i, change, 1 + supervisor_.skipped(), stride);
    last_[i] = last;
  }
  following_ = true;
}

template <class T>
void Target<T>::advance(const T* outputs, int stride) {
  // Once its time has come, the last column counts as given for the tick's first sample.
  int samples = ticks() > 1 ? short_by_ : std::min(short_by_, stride / 2);
  if (supervisor_.reference().spent()) samples = stride / 2;
  early_ = static_cast<T>(samples) / static_cast<T>(stride);
  late_ = stride % 2 == 0 ? 1 / static_cast<T>(2 * stride) : 0;
  for (int i = 0; i < sizes_.outputs; ++i) {
    const T slope = slopes()[i] * static_cast<T>(stride);
    if (slope == 0 && ramp_.slope(i) == 0) continue;
    ramp_.follow(i, slope, distance(i, outputs[i], due_[i]));
    const T scale = supervisor_.units().scales()[sizes_.inputs + i];
    due_[i] = at(0, i) + ((ticks() == 1 ? early_ : 0) - late_) * ramp_.slope(i) * scale;
  }
}

template class Target<double>;
template class Target<float>;

}  // namespace peddpc::detail
