#include "peddpc/detail/auto/actuate/actuator.hpp"

#include "auto/constants.hpp"
#include "signals/arrays.hpp"
#include "signals/period.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

template <class T>
T rounded(T value) {
  return turns_towards(value, T{0}, T{1});
}

}  // namespace

template <class T>
T whole_steps(T distance, T step) {
  const T exact = distance / step;
  const T near = rounded(exact);
  return near - exact > kNegligible<T> + 4 * kEpsilon<T> * std::abs(exact) ? near - 1 : near;
}

template <class T>
Error check_steps(const RegionView<T>& bounds, Span<const T> steps) {
  for (int i = 0; i < bounds.channels; ++i) {
    const T step = channel(steps, i);
    if (step == 0) continue;
    if (bounds.faces > 0) return PEDDPC_REFUSE("input_step", "cannot be used with input_polytope");
    const T range = channel(bounds.max, i) - channel(bounds.min, i);
    if (!(range <= step * kMostSteps<T>)) {
      return PEDDPC_REFUSE("input_step",
                           "needs finite input bounds, at most a million steps apart");
    }
    if (whole_steps(range, step) < 1)
      return PEDDPC_REFUSE("input_step", "must be at most input_max - input_min");
  }
  return {};
}

template <class T>
void Actuator<T>::configure(const BasicSettings<T>& settings) {
  expand(settings.input_step, sizes_.inputs, steps_);
  stepped_ = largest_magnitude(steps_, sizes_.inputs) > 0;
  hold_ = std::max(settings.input_hold, 1);
  phase_ %= hold_;
}

template <class T>
void Actuator<T>::fit_bounds() {
  if (!stepped_) return;
  const Region<T>& bounds = inputs_.region();
  std::array<T, kMaxChannels> tops;
  for (int i = 0; i < sizes_.inputs; ++i)
    tops[i] = steps_[i] > 0 ? level(i, steps_in_range(i)) : bounds.max()[i];
  inputs_.set_box({bounds.min(), sizes_.inputs}, {tops.data(), sizes_.inputs});
}

template <class T>
T Actuator<T>::steps_in_range(int input) const {
  return whole_steps(inputs_.region().max()[input] - inputs_.region().min()[input], steps_[input]);
}

/// The top one is exactly the bound, whatever the rounding.
template <class T>
T Actuator<T>::level(int input, T steps) const {
  const T top = inputs_.region().max()[input];
  const T value = inputs_.region().min()[input] + std::max(steps, T{0}) * steps_[input];
  return value > top - kNegligible<T> * steps_[input] ? top : value;
}

template <class T>
T Actuator<T>::nearest(int input, T value) const {
  if (steps_[input] == 0) return value;
  return level(input, rounded((value - inputs_.region().min()[input]) / steps_[input]));
}

template <class T>
T Actuator<T>::beyond(int input, T value, T centre, Interval<T> range) const {
  const T step = steps_[input];
  if (step == 0) return value;
  const T min = inputs_.region().min()[input];
  const auto below = [&](T x) { return whole_steps(x - min, step); };
  const auto above = [&](T x) { return -whole_steps(min - x, step); };
  if (value == centre) return nearest(input, value);
  const T steps = value > centre ? above(value) : below(value);
  return level(input, std::min(std::max(steps, above(range.min)), below(range.max)));
}

template <class T>
T Actuator<T>::modulate(int input, T value, T centre, Interval<T> range) {
  const T outer = beyond(input, value, centre, range);
  T& ahead = ahead_[input];
  if (value == centre) ahead = 0;
  if (value == centre || steps_[input] == 0 || steps_in_range(input) >= kValveSteps) return outer;
  const T way = value > centre ? steps_[input] : -steps_[input];
  const T surplus = std::max((outer - value) / way, T{0});
  const bool full = ahead + surplus < 1;
  ahead += full ? surplus : surplus - 1;
  return full ? outer : nearest(input, outer - way);
}

/// A step that is larger than the rate limit is made whole, and the next one waits.
template <class T>
T Actuator<T>::largest_move(int input) const {
  const T rate = inputs_.rates()[input];
  const T step = steps_[input];
  return step == 0 || rate == kInfinity<T> ? rate : std::max(whole_steps(rate, step), T{1}) * step;
}

/// The samples from one move to the next.
template <class T>
T Actuator<T>::least_wait(int input, int spacing) const {
  const T turns = -whole_steps(-steps_[input], inputs_.rates()[input]);
  return std::max(static_cast<T>(hold_), turns > 1 ? turns * static_cast<T>(spacing) : 0);
}

template <class T>
T Actuator<T>::reach(int input, int stride, int spacing) const {
  const T wait = std::max(least_wait(input, spacing), static_cast<T>(spacing));
  return largest_move(input) * (static_cast<T>(stride) / wait);
}

template <class T>
void Actuator<T>::pass(int samples) {
  due_ = due_ || phase_ + samples >= hold_;
  phase_ = (phase_ + samples) % hold_;
  for (int i = 0; i < sizes_.inputs; ++i) still_[i] = std::min(still_[i] + samples, kLongest);
}

template <class T>
void Actuator<T>::note(const T* input) {
  for (int i = 0; i < sizes_.inputs; ++i) {
    if (input[i] != last_[i]) still_[i] = 0;
    last_[i] = input[i];
  }
}

template <class T>
void Actuator<T>::pace(T* input, bool may_move, int spacing) {
  const int m = sizes_.inputs;
  std::array<T, kMaxChannels> wanted;
  copy(input, m, wanted.data());
  inputs_.admit(input);
  std::array<bool, kMaxChannels> free;
  bool all_free = true;
  for (int i = 0; i < m; ++i) {
    free[i] = may_move && static_cast<T>(still_[i]) >= least_wait(i, spacing);
    all_free = all_free && free[i];
  }
  for (int i = 0; i < m; ++i) {
    if (steps_[i] > 0) {
      const T from = nearest(i, last_[i]);
      input[i] = nearest(i, std::clamp(wanted[i], from - largest_move(i), from + largest_move(i)));
    }
    // Only a move of all inputs together is sure to stay within a polytope.
    if (!(sizes_.input_faces > 0 ? all_free : free[i])) input[i] = last_[i];
  }
  inputs_.anchor(input);
}

template double whole_steps(double, double);
template float whole_steps(float, float);
template Error check_steps(const RegionView<double>&, Span<const double>);
template Error check_steps(const RegionView<float>&, Span<const float>);
template class Actuator<double>;
template class Actuator<float>;

}  // namespace peddpc::detail
