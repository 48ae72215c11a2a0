#include "peddpc/detail/auto/control/tracker.hpp"

#include "auto/constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Tracker<T>::configure(const BasicSettings<T>& settings) {
  regulator_.configure(settings);
  planner_.configure(settings.iteration_limit);
}

template <class T>
void Tracker<T>::clear() {
  regulator_.clear();
  planner_.forget();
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
  T epsilon = kLeastChange<T>;
  for (int i = 0; i < sizes_.inputs; ++i) {
    const auto [min, max] = supervisor_.inputs().interval(i);
    epsilon = std::min(epsilon, (max - min) / (3 * supervisor_.units().scales()[i]));
  }
  return learner_.plane(epsilon);
}

template <class T>
bool Tracker<T>::plan(T part, StepReport<T>& report) {
  const T least_cost = forecast_.aim(supervisor_.reference().outputs(), part);
  // The plan moves once a tick, as far as all its samples allow.
  T* rates = supervisor_.inputs().rates();
  std::array<T, kMaxChannels> of_a_sample;
  copy(rates, sizes_.inputs, of_a_sample.data());
  scale(rates, sizes_.inputs, static_cast<T>(regulator_.samples()));
  const Plane<T> excluded = plane();
  planner_.consider(excluded, true, report);
  report.innovation = learner_.innovation();
  const bool planned = planner_.solve(forecast_, least_cost, nullptr, excluded, report);
  copy(of_a_sample.data(), sizes_.inputs, rates);
  if (!planned) return false;
  // Float cannot hold the cost of a reading that is millions of scales off.
  report.cost = std::min(std::numeric_limits<T>::max(), report.cost);
  if (report.branch != Branch::none) report.activity = Activity::probing;
  report.condition = regulator_.condition();
  report.poorly_conditioned = report.condition > kMaxCondition<T>;
  return true;
}

template <class T>
T Tracker<T>::steady_effect(int output, int input) const {
  return learner_.gains().factors()[input] * learner_.predictor().steady_effect(output, input);
}

template <class T>
bool Tracker<T>::reversed(int input) const {
  T agreement = 0;
  for (int i = 0; i < sizes_.outputs; ++i)
    agreement += trusted_[input * sizes_.outputs + i] * steady_effect(i, input);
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
Remedy Tracker<T>::watch(T* input) {
  const bool trusted = stall_.well() && stall_.proven();
  for (int i = 0; trusted && i < sizes_.inputs * sizes_.outputs; ++i)
    trusted_[i] = steady_effect(i % sizes_.outputs, i / sizes_.outputs);
  const auto [size, growth] = forecast_.progress(learner_.history());
  const T noise = learner_.noise().notable();
  const Region<T>& bounds = supervisor_.inputs().region();
  const auto step = [&](int i) {
    return kTestStep<T> *
           std::min(supervisor_.units().scales()[i], (bounds.max()[i] - bounds.min()[i]) / 2);
  };
  Bound bound = Bound::none;
  for (int i = 0; i < sizes_.inputs; ++i) {
    const T planned = planner_.first_input()[i];
    // An actuator that says it is elsewhere needs no test. During one, it is a step away.
    const bool followed = std::abs(learner_.history().levels()[i] - planned) < 2 * step(i);
    if (!followed || (planned > bounds.min()[i] && planned < bounds.max()[i])) continue;
    bound = std::max(bound, kind_of_bound(i));
  }
  const Remedy remedy = stall_.watch(bound, {size, growth, noise});
  for (int i = 0; remedy == Remedy::test && i < sizes_.inputs; ++i) {
    if (kind_of_bound(i) == Bound::safe) continue;
    input[i] = std::clamp(input[i], bounds.min()[i] + step(i), bounds.max()[i] - step(i));
  }
  return remedy;
}

template class Tracker<double>;
template class Tracker<float>;

}  // namespace peddpc::detail
