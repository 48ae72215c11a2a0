#include "peddpc/detail/auto/control/stall.hpp"

#include "auto/constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Stall<T>::clear() {
  interrupt();
  trial_ = failures_ = 0;
  set_zero(heading_, sizes_.outputs * sizes_.inputs);
}

template <class T>
void Stall<T>::note_heading() {
  const int m = sizes_.inputs;
  for (int output = 0; output < sizes_.outputs; ++output) {
    const int state = sizes_.states - sizes_.outputs + output;
    for (int i = 0; i < m; ++i) heading_[output * m + i] = -regulator_.feedback()[i][state];
    regulator_.colour(heading_ + output * m);
  }
}

template <class T>
Remedy Stall<T>::watch(const T* planned_input, const Error& error) {
  const int m = sizes_.inputs;
  const bool new_model = first_nonzero(heading_, sizes_.outputs * m) == sizes_.outputs * m;
  if (new_model || (well() && error.size < 2 * error.noise)) note_heading();

  bool bounded = false;
  bool contrary = false;
  for (int i = 0; i < m; ++i) {
    T move = 0;
    for (int k = 0; k < sizes_.outputs; ++k) move += heading_[k * m + i] * error.each[k];
    const bool low = planned_input[i] <= bounds_.min()[i];
    const bool high = planned_input[i] >= bounds_.max()[i];
    bounded = bounded || low || high;
    contrary = contrary || (error.size > error.noise && (move > 0 ? low : high));
  }
  const bool testing = ticks_ >= 2 * period();
  if (!bounded && !testing) {
    interrupt();
    if (trial_ > 0 && error.size < 2 * error.noise) --trial_;
    if (trial_ == 0) failures_ = 0;
    return Remedy::none;
  }

  if (pushes_the_wrong_way(contrary, m == 1 && !testing, error)) {
    failures_ = std::max(failures_, 1);
    return Remedy::reverse;
  }

  if (ticks_ == 0) whole_growth_ = growth_ = 0;
  whole_growth_ += error.growth;
  growth_ += error.growth;
  if (++ticks_ % period() == 0) return end_period(bounded, error.noise);
  return testing ? Remedy::test : Remedy::none;
}

/// Follows a bound that is contrary to the heading. There is a verdict only if one is `wanted`.
template <class T>
bool Stall<T>::pushes_the_wrong_way(bool contrary, bool wanted, const Error& error) {
  if (contrary_ticks_ == 0) contrary_growth_ = 0;
  contrary_growth_ += error.growth;
  contrary_ticks_ = contrary && trial_ > 0 ? std::min(contrary_ticks_ + 1, sizes_.lags) : 0;
  // A plan may brake against the error for as long as the dead time, or while the error shrinks.
  const bool runaway =
      contrary_ticks_ > kRunawayTicks && contrary_growth_ > kRunaway<T> + error.noise;
  if (!wanted || !(runaway || contrary_ticks_ == sizes_.lags)) return false;
  contrary_ticks_ = 0;
  return contrary_growth_ > -error.noise;
}

template <class T>
Remedy Stall<T>::end_period(bool bounded, T noise) {
  const bool shrinking = growth_ < -noise;
  const bool growing = growth_ > noise;
  growth_ = 0;
  if (ticks_ == 3 * period()) {
    interrupt();
    if (growing || (!shrinking && failures_ == 0)) return Remedy::none;
    // A test that does good also teaches, so the model gets a few chances. One that shows nothing
    // does not bear out a reversal, which was a guess, so that is taken back.
    failures_ = shrinking ? failures_ + 1 : 0;
    if (failures_ == kMostFailures) return Remedy::restart;
    if (sizes_.inputs > 1 || !bounded) return Remedy::none;
    set_zero(heading_, sizes_.outputs);  // The reversed model gives a new one.
    return Remedy::reverse;
  }
  const bool suspect = trial_ > 0 && (whole_growth_ > noise || contrary_ticks_ == sizes_.lags);
  if (ticks_ == 2 * period() && suspect && !shrinking) return Remedy::test;
  ticks_ = period();
  return Remedy::none;
}

template class Stall<double>;
template class Stall<float>;

}  // namespace peddpc::detail
