#include "peddpc/detail/engine.hpp"

#include "arrays.hpp"
#include "validation.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
StepReport<T> Engine<T>::step(const T* applied_input, const T* measured_output) {
  StepReport<T> report;
  report.sample_rejected = !observe(applied_input, measured_output);
  has_plan_ = false;
  set_zero(plane_normal_, sizes_.inputs);

  controlling_ = controlling_ || (ready() && has_setpoint_);
  if (!controlling_) {
    report.status = reason_to_prime();
    primer_.draw(input_bounds_, input_);
  } else if (!past_.known()) {
    report.status = Status::holding;
    copy(sample_, sizes_.inputs, input_);
  } else {
    control(report);
  }
  input_bounds_.clip(input_);
  return report;
}

/// Algorithm 1, steps 4 to 11.
template <class T>
void Engine<T>::control(StepReport<T>& report) {
  // The nonexciting inputs. They matter if the window is short of excitation and they meet 𝕌.
  const Plane<T> plane = learning() ? excitation_.plane() : Plane<T>{};
  if (plane.normal != nullptr) {
    const Interval<T> reach = input_bounds_.range(plane.normal, plane.offset);
    report.constrained = plane.innovation < trigger_ && reach.min <= 0 && reach.max >= 0;
    report.innovation = plane.innovation;
    report.plane_offset = plane.offset;
    copy(plane.normal, sizes_.inputs, plane_normal_);
  }

  formulation_.aim(past_.inputs(), past_.outputs(), setpoint_, setpoint_ + sizes_.inputs);
  planner_.solve(input_bounds_, output_bounds_, report.constrained ? &plane : nullptr, epsilon_,
                 report);

  has_plan_ = report.status != Status::infeasible && report.status != Status::numerical_failure;
  if (!has_plan_) return fall_back(report.status);
  copy(planner_.first_input(), sizes_.inputs, input_);
  if (report.status == Status::optimal && !past_.measured()) report.status = Status::bad_sample;
}

/// Exciting data always admits a plan, so the next tick assesses the window and primes if need be.
template <class T>
void Engine<T>::fall_back(Status status) {
  controlling_ = false;
  copy(status == Status::infeasible ? setpoint_ : sample_, sizes_.inputs, input_);
  if (status == Status::numerical_failure && learning()) forget(primer_.magnitude());
}

/// Algorithm 1, step 3. Returns false for a bad sample, in which the last request stands in for a
/// bad input and the last plan for a bad output.
template <class T>
bool Engine<T>::observe(const T* applied_input, const T* measured_output) {
  bool good = true;
  const auto take = [&good](const T* given, const T* stand_in, int channels, T* out) {
    for (int i = 0; i < channels; ++i) {
      good = good && usable(given[i]);
      out[i] = usable(given[i]) ? given[i] : stand_in[i];
    }
  };
  T* output = sample_ + sizes_.inputs;
  take(applied_input, input_, sizes_.inputs, sample_);
  take(measured_output, planner_.first_output(), sizes_.outputs, output);

  if (good || has_plan_) {
    past_.push(sample_, output, good);
  } else {
    past_.clear();
  }
  if (learning()) good ? learn(sample_, output) : window_.gap();
  return good;
}

template <class T>
void Engine<T>::learn(const T* input, const T* output) {
  const Slide slide = window_.push(input, output);
  factor_.slide(slide.data);
  excitation_.slide(slide.excitation, !controlling_);
}

template <class T>
void Engine<T>::forget(T magnitude) {
  window_.clear();
  factor_.clear(magnitude);
  excitation_.clear(magnitude);
  planner_.forget();
  controlling_ = has_plan_ = false;
}

template <class T>
Status Engine<T>::reason_to_prime() const {
  if (!window_.full()) return Status::priming;
  return excitation_.exciting() ? Status::no_setpoint : Status::not_exciting;
}

template <class T>
void Engine<T>::configure(const BasicSettings<T>& settings) {
  data_ = settings.data;
  epsilon_ = settings.epsilon;
  trigger_ = epsilon_ > 0 ? settings.excitation_level * epsilon_ : 0;
  input_bounds_.set(settings.input_min, settings.input_max);
  output_bounds_.set(settings.output_min, settings.output_max);
  primer_.configure(input_bounds_, settings.priming_min, settings.priming_max, settings.seed);
  formulation_.configure(settings);
  excitation_.configure(epsilon_);
  planner_.configure(settings.iteration_limit);
  forget(primer_.magnitude());
  primer_.draw(input_bounds_, input_);
  input_bounds_.clip(input_);
}

template <class T>
void Engine<T>::set_setpoint(Values input, Values output) {
  expand(input, sizes_.inputs, setpoint_);
  expand(output, sizes_.outputs, setpoint_ + sizes_.inputs);
  has_setpoint_ = true;
}

template <class T>
void Engine<T>::set_input_bounds(Values min, Values max) {
  input_bounds_.set(min, max);
  input_bounds_.clip(input_);
}

template <class T>
bool Engine<T>::load(MatrixSpan<const T> inputs, MatrixSpan<const T> outputs, bool continues) {
  const int first = inputs.cols() - sizes_.window;
  T magnitude = 0;
  for (int k = first; k < inputs.cols(); ++k) {
    magnitude = std::max(magnitude, largest_magnitude(inputs.col(k).data(), sizes_.inputs));
  }
  const bool exciting = magnitude > 0 && excitation_.exciting(inputs, magnitude, scratch_);
  solver_.wipe();
  if (!exciting) return false;

  forget(magnitude);
  for (int k = first; k < inputs.cols(); ++k) {
    learn(inputs.col(k).data(), outputs.col(k).data());
    past_.push(inputs.col(k).data(), outputs.col(k).data(), true);
  }
  if (!continues) {
    window_.gap();
    past_.clear();
  }
  return true;
}

template <class T>
bool Engine<T>::predict(MatrixSpan<T> inputs, MatrixSpan<T> outputs) {
  if (has_plan_) planner_.trajectory(inputs, outputs);
  return has_plan_;
}

template class Engine<double>;
template class Engine<float>;

}  // namespace peddpc::detail
