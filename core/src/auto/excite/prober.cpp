#include "peddpc/detail/auto/excite/prober.hpp"

#include "auto/start_constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Prober<T>::restart() {
  ticks_ = 0;
  size_ = kFirstPulse<T>;
  above_ = below_ = 0;
  for (int i = 0; i < 2 * sizes_.inputs; ++i) clocks_[i] = 0;
}

template <class T>
void Prober<T>::start(const T* input, const T* outputs, int waited) {
  restart();
  copy(input, sizes_.inputs, centre_);
  copy(outputs, sizes_.outputs, centre_ + sizes_.inputs);
  ticks_ = std::clamp(waited, 1, patience());
}

template <class T>
int Prober<T>::span() const {
  return std::max(sizes_.order, kShortestSpan);
}

template <class T>
void Prober<T>::rest(T* input) const {
  if (ticks_ > 0) copy(centre_, sizes_.inputs, input);
}

template <class T>
bool Prober<T>::urgent() const {
  return std::max(above_, below_) > kTooFar<T>;
}

template <class T>
bool Prober<T>::growing() const {
  return ticks_ > 0 && !unanswered() && size_ < kMostPulse<T> && std::max(above_, below_) < kFar<T>;
}

template <class T>
void Prober<T>::resize(const T* sample, bool overdue) {
  const int m = sizes_.inputs;
  const T rate = 1 / static_cast<T>(span());
  above_ -= kPulseGrowth<T> * rate * above_;
  below_ -= kPulseGrowth<T> * rate * below_;
  for (int i = m; i < m + sizes_.outputs; ++i) {
    // Passing a limit is as bad as going too far, unless the output was beyond it anyway.
    const T min = output_bounds_.min()[i - m];
    const T max = output_bounds_.max()[i - m];
    const T distance = (sample[i] - centre_[i]) / scales_[i];
    above_ = std::max(above_, sample[i] > max && centre_[i] <= max ? kTooFar<T> * 2 : distance);
    below_ = std::max(below_, sample[i] < min && centre_[i] >= min ? kTooFar<T> * 2 : -distance);
    centre_[i] += rate / 2 * (sample[i] - centre_[i]);
  }

  // An output that does not answer, or that goes only one way, may be drifting by itself.
  const T distance = std::max(above_, below_);
  if (distance > (overdue ? kTooFar<T> : kFar<T>)) {
    const T least =
        std::min(above_, below_) > kFar<T> ? kLeastChange<T> : std::min(size_, kFirstPulse<T>);
    size_ = std::max(size_ * (1 - rate), least);
  } else if (overdue || distance < kNear<T>) {
    size_ = std::min(size_ * (1 + kPulseGrowth<T> * rate), kMostPulse<T>);
  }
  if (unanswered()) size_ = std::min(size_, kIdlePulse<T>);
}

template <class T>
void Prober<T>::probe(const T* sample, bool overdue, T* input) {
  if (ticks_ == 0) copy(sample, sizes_.inputs + sizes_.outputs, centre_);
  ticks_ = std::min(ticks_ + 1, patience());
  resize(sample, overdue);

  const auto longest = static_cast<T>(span());
  for (int i = 0; i < sizes_.inputs; ++i) {
    int& left = clocks_[2 * i];
    int& length = clocks_[2 * i + 1];
    if (left == 0) {
      // Mostly short, for many edges, and some long, for the slow part of the answer.
      const T part = dice_.uniform<T>();
      length = 1 + static_cast<int>(longest * part * part);
      left = 2 * length;
      const T draw = dice_.uniform<T>() - T{1} / 2;
      pulses_[i] = size_ * scales_[i] * (draw + std::copysign(T{1} / 2, draw));
    }
    // A pulse that has become too large turns round at once.
    if (left > length && std::abs(pulses_[i]) > size_ * scales_[i] * kOversize<T>)
      left = length = std::max(2 * length - left, 1);
    // Near a bound the pair moves inwards, so that both pulses fit.
    const T room = std::abs(pulses_[i]);
    const auto [min, max] = range_.interval(i);
    const T middle = std::min(std::max(centre_[i], min + room), max - room);
    input[i] = std::clamp(middle + (left-- > length ? pulses_[i] : -pulses_[i]), min, max);
  }
}

template class Prober<double>;
template class Prober<float>;

}  // namespace peddpc::detail
