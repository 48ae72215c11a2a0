#include "peddpc/detail/engine.hpp"

#include "validation.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// Beyond this, fewer than about three digits of a plan are sure.
template <class T>
constexpr T kMaxCondition = static_cast<T>(1e-3) / kEpsilon<T>;

}  // namespace

template <class T>
StepReport<T> Engine<T>::step(const T* applied_input, const T* measured) {
  StepReport<T> report;
  observe(applied_input, measured, report);
  has_plan_ = false;
  set_zero(limits_.plane_normal(), sizes_.inputs);
  copy(sample_, sizes_.inputs, input_);  // Hold the input, unless something better turns up.

  controlling_ = (controlling_ || learner_.ready()) && reference_.outputs().cols() > 0;
  if (controlling_ && !manual_ && past_.known() == sizes_.past_ticks) {
    control(report);
  } else {
    report.status = reason_to_wait();
    if (report.status != Status::manual && report.status != Status::holding) primer_.draw(input_);
  }
  has_prediction_ = has_plan_;
  inputs_.admit(input_);
  reference_.advance();
  return report;
}

/// Algorithm 1, step 3.
template <class T>
void Engine<T>::observe(const T* applied_input, const T* measured, StepReport<T>& report) {
  const bool good = read_sample(applied_input, measured, report);
  report.sample_rejected = !good;
  inputs_.anchor(sample_);
  if (manual_) watch_operator();

  if (good && learning()) {
    learner_.learn(sample_, past_.measured() > 0 ? past_.latest() : nullptr, !controlling_);
  } else {
    learner_.gap();
  }
  if (good || has_prediction_) {
    past_.push(sample_, good);
  } else {
    past_.clear();
  }
}

/// Algorithm 1, steps 4 to 11.
template <class T>
void Engine<T>::control(StepReport<T>& report) {
  // The nonexciting inputs. They matter if the window is short of excitation and they meet 𝕌.
  const Plane<T> plane = learning() ? learner_.excitation().plane(sample_) : Plane<T>{};
  if (plane.normal != nullptr) {
    report.constrained = plane.innovation < trigger_ && inputs_.meets(plane);
    report.innovation = plane.innovation;
    report.plane_offset = plane.offset;
    copy(plane.normal, sizes_.inputs, limits_.plane_normal());
  }

  const MatrixSpan<const T> wanted = reference_.inputs();
  T* terminal = sizes_.pinned ? terminal_input_ : nullptr;
  if (terminal != nullptr) {
    const int last = std::min(wanted.cols(), sizes_.input_ticks + 1) - 1;
    inputs_.approach(wanted.col(last).data(), sizes_.input_ticks, terminal);
  }
  formulation_.aim(past_, wanted, reference_.outputs(), terminal);
  planner_.solve(learner_.factor(), terminal, report.constrained ? &plane : nullptr, report);

  has_plan_ = report.status != Status::infeasible && report.status != Status::numerical_failure;
  // Exciting data admits a plan on either side of the plane, where 𝕌 has room. So in doubt the next
  // tick assesses the window, and primes if need be.
  controlling_ = has_plan_ && report.status != Status::unexcited;
  if (!has_plan_) return fall_back(report.status);
  copy(planner_.first_input(), sizes_.inputs, input_);
  if (report.status == Status::optimal && past_.measured() < sizes_.past_ticks) {
    report.status = Status::bad_sample;
  }
  report.condition = learner_.factor().condition();
  report.poorly_conditioned = report.condition > kMaxCondition<T>;
}

template <class T>
void Engine<T>::fall_back(Status status) {
  if (status == Status::infeasible && reference_.inputs().cols() > 0) {
    copy(reference_.inputs().col(0).data(), sizes_.inputs, input_);
  }
  if (status == Status::numerical_failure && learning()) forget(primer_.magnitude(units_));
}

/// Returns false for a bad sample. The last request then stands in for a bad input, the last plan
/// for a bad output, and its last value for a bad disturbance.
template <class T>
bool Engine<T>::read_sample(const T* applied_input, const T* measured, StepReport<T>& report) {
  const int m = sizes_.inputs;
  bool good = true;
  for (int i = 0; i < m; ++i) {
    good = good && usable(applied_input[i]);
    sample_[i] = usable(applied_input[i]) ? applied_input[i] : input_[i];
  }
  for (int i = 0; i < sizes_.measured; ++i) {
    const T value = measured[i];
    const bool predicted = has_prediction_ && i < sizes_.outputs;
    if (predicted) sample_[m + i] = planner_.first_output()[i];
    if (!usable(value) || value < sensors_.min()[i] || value > sensors_.max()[i]) {
      good = false;
      continue;
    }
    if (predicted) {
      const T error = std::abs(value - sample_[m + i]) / units_.scales()[m + i];
      report.prediction_error = std::max(report.prediction_error, error);
    }
    sample_[m + i] = value;
  }
  return good;
}

/// An input left alone would drain the window, and the return to automatic would begin with
/// priming. So once whole columns are still and the excitation is low, learning waits for `order`
/// moves.
template <class T>
void Engine<T>::watch_operator() {
  bool moved = past_.known() == 0;
  for (int i = 0; i < sizes_.inputs; ++i) {
    moved = moved || std::abs(sample_[i] - past_.latest()[i]) >= epsilon_ * units_.scales()[i];
  }
  still_ticks_ = moved ? 0 : std::min(still_ticks_ + 1, sizes_.excitation_order);
  if (moved && awaited_moves_ > 0) --awaited_moves_;
  if (controlling_ && learning() && still_ticks_ == sizes_.excitation_order &&
      learner_.excitation().plane(sample_).innovation < trigger_) {
    awaited_moves_ = sizes_.order;
  }
}

template <class T>
bool Engine<T>::learning() const {
  return !paused_ && awaited_moves_ == 0 && (data_ == Data::sliding || !learner_.ready());
}

template <class T>
Status Engine<T>::reason_to_wait() const {
  if (manual_) return Status::manual;
  if (controlling_ || paused_) return Status::holding;
  if (!learner_.full()) return Status::priming;
  return learner_.ready() ? Status::no_setpoint : Status::not_exciting;
}

template <class T>
void Engine<T>::forget(T magnitude) {
  learner_.forget(magnitude);
  planner_.forget();
  controlling_ = has_plan_ = has_prediction_ = false;
}

template <class T>
void Engine<T>::configure(const BasicSettings<T>& settings, SlidingFactor<T>& factor) {
  learner_.attach(factor);
  units_.configure(settings);
  apply(settings);
  forget(primer_.magnitude(units_));
  primer_.seed(settings.seed);
  primer_.draw(input_);
  inputs_.admit(input_);
}

template <class T>
void Engine<T>::retune(const BasicSettings<T>& settings) {
  apply(settings);
  learner_.refactor();
  inputs_.admit(input_);
  has_plan_ = false;
}

template <class T>
void Engine<T>::apply(const BasicSettings<T>& s) {
  data_ = s.data;
  epsilon_ = s.epsilon;
  trigger_ = epsilon_ > 0 ? s.excitation_level * epsilon_ : 0;
  sensors_.set({sizes_.measured, 0, s.sensor_min, s.sensor_max, {}, {}});
  inputs_.configure(input_region(sizes_, s), s.input_rate_max);
  limits_.configure(output_region(sizes_, s), s.output_margin);
  primer_.set_range(s.priming_min, s.priming_max);
  formulation_.configure(s);
  learner_.excitation().configure(epsilon_);
  planner_.configure(s.iteration_limit);
}

template <class T>
bool Engine<T>::set_input_bounds(Values min, Values max) {
  if (!inputs_.set_box(min, max)) return false;
  inputs_.admit(input_);
  return true;
}

template <class T>
void Engine<T>::set_manual(bool manual) {
  if (manual == manual_) return;
  manual_ = manual;
  still_ticks_ = awaited_moves_ = 0;
  planner_.forget();
}

template <class T>
bool Engine<T>::load(MatrixSpan<const T> inputs, MatrixSpan<const T> measured, Recorded when) {
  const T magnitude = learner_.appraise(inputs);
  if (magnitude == 0) return false;

  forget(magnitude);
  past_.clear();
  for (int k = inputs.cols() - sizes_.window; k < inputs.cols(); ++k) {
    copy(inputs.col(k).data(), sizes_.inputs, sample_);
    copy(measured.col(k).data(), sizes_.measured, sample_ + sizes_.inputs);
    learner_.learn(sample_, past_.measured() > 0 ? past_.latest() : nullptr, true);
    past_.push(sample_, true);
  }
  if (when == Recorded::earlier) break_off();
  return true;
}

/// The next sample will not follow the last.
template <class T>
void Engine<T>::break_off() {
  learner_.gap();
  past_.clear();
  has_prediction_ = false;
}

template <class T>
bool Engine<T>::predict(MatrixSpan<T> inputs, MatrixSpan<T> outputs) {
  if (has_plan_) learner_.trajectory(planner_.x(), inputs, outputs);
  return has_plan_;
}

template class Engine<double>;
template class Engine<float>;

}  // namespace peddpc::detail
