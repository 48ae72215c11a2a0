// How the auto method's input reaches actuators that have steps, a hold, or a rate limit.
#include "auto/constants.hpp"
#include "peddpc/detail/auto/method.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

/// Asks for the tracker's input, and for what the actuator left out of the last request. Otherwise
/// one with steps that are not known would lose every move smaller than a step, and leave an
/// offset.
template <class T>
void AutoMethod<T>::carry_on() {
  const T* chosen = tracker_.chosen();
  for (int i = 0; i < sizes_.inputs; ++i) {
    const bool carries = is_planned(status_) && actuator_.steps()[i] == 0;
    const T most = carries ? kMostCarry<T> * supervisor_.units().scales()[i] : 0;
    // What the rate limit kept back on the way to the request is not the actuator's doing.
    const bool ramped =
        tracker_.regulator().samples() > 1 && supervisor_.inputs().rates()[i] < kInfinity<T>;
    supervisor_.request(
        i, chosen[i],
        ramped ? supervisor_.shortfall()[i] : request_[i] - learner_.history().levels()[i], most);
  }
}

/// Brings a tick's input onto the levels and within the limits. A pulse is at least a step high.
template <class T>
void AutoMethod<T>::limit_request() {
  T* input = supervisor_.input();
  // With a stride of its own choice, the input may take the whole stride to reach the request.
  if (tracker_.regulator().samples() > 1 || (actuator_.paced() && !supervisor_.manual())) {
    supervisor_.inputs().enclose(input);
  } else {
    allow_for_rounding();
    supervisor_.admit();
  }
  for (int i = 0; actuator_.stepped() && !supervisor_.manual() && i < sizes_.inputs; ++i) {
    if (phase_ == Phase::opening && (!default_stride_ || actuator_.due())) {
      input[i] = actuator_.modulate(i, input[i], home_[i], range_.interval(i));
    } else if (phase_ == Phase::probing || phase_ == Phase::opening) {
      input[i] = actuator_.beyond(i, input[i], home_[i], range_.interval(i));
    } else {
      input[i] = actuator_.nearest(i, input[i]);
    }
  }
}

/// The rate limit runs from the applied input. If that is a rounded request, a small limit would
/// never let the request get as far as the next value. So the limit then runs from the request.
template <class T>
void AutoMethod<T>::allow_for_rounding() {
  if (!sizes_.rate_limits || supervisor_.manual()) return;
  std::array<T, kMaxChannels> anchor;
  for (int i = 0; i < sizes_.inputs; ++i) {
    const T most = kMostRounding<T> * supervisor_.units().scales()[i];
    const T room = std::max(most - supervisor_.inputs().rates()[i], T{0});
    const T shortfall = supervisor_.shortfall()[i];
    const bool rounded = std::abs(shortfall) <= most * (1 + kNegligible<T>);
    anchor[i] = supervisor_.sample()[i] + (rounded ? std::clamp(shortfall, -room, room) : 0);
  }
  supervisor_.inputs().anchor(anchor.data());
}

/// Returns whether some actuator has long stood still, though the rate limit lets no more be asked.
template <class T>
bool AutoMethod<T>::held_back(bool ticked) {
  if (!sizes_.rate_limits || !is_planned(status_)) ignored_ = 0;
  if (ticked && sizes_.rate_limits && is_planned(status_)) {
    bool ignored = false;
    for (int i = 0; i < sizes_.inputs; ++i) {
      const T most = std::max(kMostRounding<T> * supervisor_.units().scales()[i],
                              supervisor_.inputs().rates()[i]);
      ignored = ignored || (learner_.history().column()[sizes_.past_of(i)] == 0 &&
                            std::abs(supervisor_.shortfall()[i]) >= most * (1 - kNegligible<T>));
    }
    ignored_ = ignored ? std::min(ignored_ + 1, sizes_.lags) : 0;
  }
  return ignored_ == sizes_.lags;
}

/// The last word on a sample's input.
template <class T>
void AutoMethod<T>::actuate(bool ticked) {
  T* input = supervisor_.input();
  allow_for_rounding();
  if (actuator_.paced() && supervisor_.manual()) {
    supervisor_.admit();
  } else if (actuator_.paced()) {
    actuator_.pace(input, default_stride_ ? actuator_.due() : ticked,
                   default_stride_ ? 1 : averager_.stride());
  }
  actuator_.conclude(input);
  // A tick that has not ended with a window is followed by a shorter one, which does.
  if (ticked && default_stride_ && averager_.stride() > 1 && actuator_.phase() > 0)
    averager_.skip(actuator_.phase());
}

/// After a call that has changed the limits or the input itself, which no hold can delay.
template <class T>
void AutoMethod<T>::settle_input() {
  T* input = supervisor_.input();
  if (actuator_.paced() && !supervisor_.manual()) {
    supervisor_.inputs().enclose(input);
    for (int i = 0; i < sizes_.inputs; ++i) input[i] = actuator_.nearest(i, input[i]);
    supervisor_.inputs().anchor(input);
  }
  supervisor_.admit();
  actuator_.note(input);
}

template <class T>
Error AutoMethod<T>::fits(const RegionView<T>& bounds) const {
  return check_steps(bounds, actuator_.steps());
}

template <class T>
void AutoMethod<T>::bounds_changed() {
  actuator_.fit_bounds();
  for (int i = 0; i < sizes_.inputs; ++i) {
    const bool switched = actuator_.steps()[i] > 0 && actuator_.steps_in_range(i) < kValveSteps;
    supervisor_.monitor().excuse(i, switched);
  }
  settle_input();
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type.
#define PEDDPC_AUTO_REQUESTS(T)                                   \
  template void AutoMethod<T>::carry_on();                        \
  template void AutoMethod<T>::limit_request();                   \
  template void AutoMethod<T>::allow_for_rounding();              \
  template bool AutoMethod<T>::held_back(bool);                   \
  template void AutoMethod<T>::actuate(bool);                     \
  template void AutoMethod<T>::settle_input();                    \
  template Error AutoMethod<T>::fits(const RegionView<T>&) const; \
  template void AutoMethod<T>::bounds_changed()
// NOLINTEND(bugprone-macro-parentheses)
PEDDPC_AUTO_REQUESTS(double);
PEDDPC_AUTO_REQUESTS(float);
#undef PEDDPC_AUTO_REQUESTS

}  // namespace peddpc::detail
