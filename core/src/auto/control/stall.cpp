#include "peddpc/detail/auto/control/stall.hpp"

#include <utility>

#include "auto/constants.hpp"

namespace peddpc::detail {

template <class T>
void Stall<T>::clear() {
  ticks_ = trial_ = unproven_ = failures_ = 0;
  whole_growth_ = 0;
}

template <class T>
void Stall<T>::pass_free_tick(bool held) {
  ticks_ = 0;
  // A tick off the bound does not make up for the way there.
  if (held || whole_growth_ < 0) whole_growth_ = 0;
  if (trial_ > 0 && held) --trial_;
  if (unproven_ > 0 && held && --unproven_ == 0) guessed_ = false;
  if (trial_ == 0) failures_ = 0;
}

/// The input has been on a bound for longer than any dead time, and the error has grown.
template <class T>
bool Stall<T>::guess_runs_away() const {
  return guessed_ && ticks_ > sizes_.order && whole_growth_ > kGross<T>;
}

/// A guess must be borne out by it, since a test can be lost in a dead zone.
template <class T>
Remedy Stall<T>::end_test(bool bounded, T growth, T noise) {
  if (std::exchange(guessed_, false) && !(growth > 2 * noise)) return Remedy::restart;
  ticks_ = 0;
  whole_growth_ = 0;
  if (growth < -noise && bounded) failures_ = std::min(failures_ + 1, patience());
  return failures_ == patience() ? Remedy::restart : Remedy::none;
}

template <class T>
Remedy Stall<T>::watch(Bound bound, const Error& error) {
  const bool bounded = bound != Bound::none;
  const bool testing = ticks_ >= 2 * period();
  const bool held = error.size < error.noise;
  whole_growth_ += error.growth;
  if (guessed_ && !held && unproven_ == 0) await_proof();
  if (!bounded && !testing) {
    pass_free_tick(held);
    return Remedy::none;
  }
  if (ticks_ == 0) growth_ = 0;
  // Inputs that drift onto a bound while the setpoints are held may be working against each other.
  if (ticks_ == 0 && held && sizes_.inputs > 1) doubt();
  growth_ += error.growth;
  if (!testing && error.growth > 0 && guess_runs_away()) return Remedy::restart;
  if (++ticks_ % period() != 0) return testing ? Remedy::test : Remedy::none;

  const T growth = std::exchange(growth_, T{0});
  if (testing) return end_test(bounded, growth, error.noise);
  const bool shrinking = growth < -error.noise;
  const bool doubted = trial_ > 0 || (unproven_ > 0 && whole_growth_ > kGross<T>);
  const bool worse = bound == Bound::other && doubted && whole_growth_ > error.noise;
  const bool suspect = (worse || bound == Bound::reversed || (guessed_ && !held)) && !shrinking;
  if (ticks_ == 2 * period() && suspect) return Remedy::test;
  ticks_ = period();
  return Remedy::none;
}

template class Stall<double>;
template class Stall<float>;

}  // namespace peddpc::detail
