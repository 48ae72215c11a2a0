#include "peddpc/detail/auto/control/tracker.hpp"

#include "auto/constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Tracker<T>::configure(const BasicSettings<T>& settings) {
  regulator_.configure(settings);
  spare_.configure(settings);
  planner_.configure(settings.iteration_limit);
  // An input depends on no later correction. Other limits have no such order among them.
  planner_.problem().in_order = sizes_.exclusion_row() == sizes_.planned_inputs;
}

template <class T>
void Tracker<T>::clear() {
  regulator_.clear();
  planner_.forget();
  target_.clear();
  levels_.clear();
  stall_.clear();
  set_zero(trusted_, sizes_.inputs * sizes_.outputs);
}

template <class T>
void Tracker<T>::prime(int ticks) {
  clear();
  regulator_.prime(ticks);
  stall_.await_proof();
}

template <class T>
void Tracker<T>::interrupt() {
  planner_.forget();
  break_off();
}

template <class T>
void Tracker<T>::break_off() {
  target_.break_off();
  levels_.clear();
  stall_.interrupt();
}

template <class T>
void Tracker<T>::remodel() {
  dynamics_.update(learner_.predictor(), learner_.gains().factors());
  regulator_.unsettle();
}

template <class T>
void Tracker<T>::improve() {
  regulator_.improve(learner_.noise().largest());
}

template <class T>
void Tracker<T>::settle() {
  regulator_.settle(learner_.noise().largest());
}

/// The inputs to keep away from, while the data is short of excitation.
template <class T>
Plane<T> Tracker<T>::plane() const {
  // An input that stays on a bound is for the stall test to move, or for nothing.
  if (supervisor_.paused() || !learner_.short_of_excitation() || stall_.bounded()) return {};
  // One with steps cannot make so small a move, and its steps excite the plant anyway.
  if (actuator_.stepped()) return {};
  T epsilon = kLeastChange<T>;
  for (int i = 0; i < sizes_.inputs; ++i) {
    const auto [min, max] = supervisor_.inputs().interval(i);
    epsilon = std::min(epsilon, (max - min) / (3 * supervisor_.units().scales()[i]));
  }
  return learner_.plane(epsilon);
}

template <class T>
bool Tracker<T>::plan(int stride, T part, StepReport<T>& report) {
  target_.advance(learner_.history().levels() + sizes_.inputs, stride);
  const T least_cost = forecast_.aim(target_, part);
  // The plan moves once a tick, as far as all its samples allow.
  T* rates = supervisor_.inputs().rates();
  std::array<T, kMaxChannels> of_a_sample;
  copy(rates, sizes_.inputs, of_a_sample.data());
  for (int i = 0; sizes_.rate_limits && i < sizes_.inputs; ++i)
    rates[i] = actuator_.reach(i, stride, stride / regulator_.samples());
  const Plane<T> excluded = plane();
  planner_.consider(excluded, true, report);
  report.innovation = learner_.innovation();
  bool planned = !report.constrained && forecast_.stays_clear(least_cost, supervisor_.inputs());
  if (planned) {
    planner_.take_centre(forecast_.free_input(), least_cost, report);
  } else {
    forecast_.pose();
    planned = planner_.solve(forecast_, least_cost, nullptr, excluded, report);
  }
  if (planned) choose();
  copy(of_a_sample.data(), sizes_.inputs, rates);
  if (!planned) return false;
  // Float cannot hold the cost of a reading that is millions of scales off.
  report.cost = std::min(std::numeric_limits<T>::max(), report.cost);
  if (report.branch != Branch::none) report.activity = Activity::probing;
  report.condition = regulator_.condition();
  report.poorly_conditioned = report.condition > kMaxCondition<T>;
  return true;
}

/// Those with a weight or a limit.
template <class T>
Channels Tracker<T>::needed_outputs() const {
  const Region<T>& limits = supervisor_.limits().outputs();
  Channels needed = 0;
  for (int i = 0; i < sizes_.outputs; ++i) {
    const bool limited = sizes_.output_faces > 0 || limits.min()[i] > -kInfinity<T> ||
                         limits.max()[i] < kInfinity<T>;
    if (limited || regulator_.output_weight()[i * (sizes_.outputs + 1)] > 0) needed |= bit_of(i);
  }
  return needed;
}

template <class T>
int Tracker<T>::spare_inputs() const {
  if (sizes_.inputs == 1) return 0;
  const Channels needed = needed_outputs();
  int spare = sizes_.inputs;
  for (int i = 0; i < sizes_.outputs; ++i) spare -= (needed & bit_of(i)) != 0 ? 1 : 0;
  return std::max(spare, 0);
}

template <class T>
void Tracker<T>::choose() {
  const int m = sizes_.inputs;
  const int spare = spare_inputs();
  const T* planned = planner_.first_input();
  copy(planned, m, chosen_);
  if (!actuator_.stepped()) {
    if (spare > 0) spare_.relieve(chosen_, needed_outputs(), actuator_.steps().data());
    return;
  }

  // A relay is always on a bound, where the plan does not show how much further it would go.
  std::array<T, kMaxChannels> beyond;
  int limited = 0;
  for (int i = 0; i < m; ++i) {
    const auto [min, max] = supervisor_.inputs().interval(i);
    beyond[i] = free_input()[i] - planned[i];
    if (beyond[i] > 0 ? planned[i] < max : planned[i] > min) beyond[i] = 0;
    limited += planned[i] <= min || planned[i] >= max ? 1 : 0;
    chosen_[i] += levels_.owed(i);
  }
  if (spare > 0) spare_.relieve(chosen_, needed_outputs(), actuator_.steps().data());
  for (int i = 0; i < m; ++i) {
    if (actuator_.steps()[i] == 0) continue;
    chosen_[i] = levels_.choose(i, planned[i], chosen_[i] + (limited > spare ? beyond[i] : 0));
  }
}

template <class T>
bool Tracker<T>::reversed(int input) const {
  T agreement = 0;
  for (int i = 0; i < sizes_.outputs; ++i)
    agreement += trusted_[input * sizes_.outputs + i] * learner_.steady_effect(i, input);
  return agreement < 0;
}

template <class T>
Bound Tracker<T>::kind_of_bound(int input) const {
  if (reversed(input)) return Bound::reversed;
  // An overheated plant looks just like one whose sign has changed, and must get no more power.
  const bool rests = supervisor_.guard().rests(input, planner_.first_input()[input],
                                               supervisor_.inputs().region());
  return rests && stall_.proven() ? Bound::safe : Bound::other;
}

template <class T>
T Tracker<T>::test_step(int input) const {
  const Region<T>& bounds = supervisor_.inputs().region();
  return kTestStep<T> * std::min(supervisor_.units().scales()[input],
                                 (bounds.max()[input] - bounds.min()[input]) / 2);
}

/// An input with larger steps than the test's leaves its bound on just enough ticks for that mean.
template <class T>
T Tracker<T>::off_bound(int input, T value) const {
  const Region<T>& bounds = supervisor_.inputs().region();
  const T level_gap = actuator_.steps()[input];
  const T size = test_step(input);
  if (level_gap <= size)
    return std::clamp(value, bounds.min()[input] + size, bounds.max()[input] - size);
  const auto period = static_cast<int>(whole_steps(level_gap, size));
  if (stall_.ticks() % period != 0) return value;
  const T planned = planner_.first_input()[input];
  if (planned <= bounds.min()[input]) return planned + level_gap;
  return planned >= bounds.max()[input] ? planned - level_gap : value;
}

template <class T>
Remedy Tracker<T>::watch(T* input) {
  const bool trusted = stall_.well() && stall_.proven() && !learner_.calm();
  for (int i = 0; trusted && i < sizes_.inputs * sizes_.outputs; ++i)
    trusted_[i] = learner_.steady_effect(i % sizes_.outputs, i / sizes_.outputs);
  std::array<T, kMaxChannels> shifts;
  for (int i = 0; i < sizes_.outputs; ++i) shifts[i] = learner_.shift(i);
  const auto [size, growth] = forecast_.progress(shifts.data());
  const T noise = learner_.noise().notable();
  const Region<T>& bounds = supervisor_.inputs().region();
  Bound bound = Bound::none;
  int bounded = 0;
  for (int i = 0; i < sizes_.inputs; ++i) {
    const T planned = planner_.first_input()[i];
    // An actuator that says it is elsewhere needs no test. During one, it is a step away.
    const bool followed = std::abs(learner_.history().levels()[i] - planned) <
                          2 * test_step(i) + actuator_.steps()[i];
    if (!followed || (planned > bounds.min()[i] && planned < bounds.max()[i])) continue;
    bound = std::max(bound, kind_of_bound(i));
    ++bounded;
  }
  // A spare input is meant to rest.
  if (bounded <= spare_inputs()) bound = Bound::none;
  const Remedy remedy = stall_.watch(bound, {size, growth, noise});
  for (int i = 0; remedy == Remedy::test && i < sizes_.inputs; ++i) {
    if (kind_of_bound(i) != Bound::safe) input[i] = off_bound(i, input[i]);
  }
  return remedy;
}

template class Tracker<double>;
template class Tracker<float>;

}  // namespace peddpc::detail
