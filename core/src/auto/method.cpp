#include "peddpc/detail/auto/method.hpp"

#include <utility>

#include "auto/constants.hpp"
#include "signals/arrays.hpp"
#include "signals/usable.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void AutoMethod<T>::step(StepReport<T>& report) {
  set_zero(supervisor_.limits().plane_normal(), sizes_.inputs);
  if (averager_.add(supervisor_.sample(), !report.sample_rejected)) {
    tick(report);
  } else {
    report.prediction_error = 0;  // The prediction is of the whole stride.
    if (supervisor_.manual()) {
      status_ = Status::manual;
      copy(supervisor_.input(), sizes_.inputs, request_);
    } else {
      if (status_ == Status::manual) status_ = Status::holding;
      copy(request_, sizes_.inputs, supervisor_.input());
    }
  }
  report.status = status_;
  report.activity = activity_;
  report.ready = learner_.ready();
  report.noise = noise();
}

template <class T>
T AutoMethod<T>::noise() const {
  T variance = 0;
  for (int i = 0; i < sizes_.outputs; ++i) variance = std::max(variance, learner_.noise().seen(i));
  return std::sqrt(variance);
}

/// The work of a whole stride, on its last sample.
template <class T>
void AutoMethod<T>::tick(StepReport<T>& report) {
  const int m = sizes_.inputs;
  report.prediction_error = 0;
  for (int i = 0; foresight_ != Foresight::none && i < sizes_.outputs; ++i) {
    const T residual = std::abs(averager_.mean()[m + i] - expected_[i]);
    report.prediction_error =
        std::max(report.prediction_error, residual / supervisor_.units().scales()[m + i]);
  }
  stand_ins_ = averager_.good() ? std::max(stand_ins_ - 1, 0) : sizes_.lags;
  learn(report);

  const bool knows_state = learner_.ready() && learner_.history().started();
  foresight_ = knows_state ? Foresight::next_output : Foresight::none;
  if (knows_state) forecast_.observe(learner_.history());
  Status status = decide(report);
  supervisor_.admit();
  if (knows_state) forecast_.expect(supervisor_.input(), expected_);
  if (status == Status::numerical_failure ||
      !std::all_of(expected_, expected_ + sizes_.outputs, usable<T>)) {
    copy(supervisor_.sample(), m, supervisor_.input());
    start_afresh();
    if (status != Status::manual) status = Status::numerical_failure;
  }

  copy(supervisor_.input(), m, request_);
  status_ = status;
  activity_ = report.activity;
  supervisor_.reference().advance();
}

template <class T>
void AutoMethod<T>::learn(StepReport<T>& report) {
  Admission admission = Admission::informative;
  if (activity_ == Activity::probing || learner_.short_of_excitation()) admission = Admission::all;
  if (supervisor_.manual()) admission = Admission::informative;
  if (supervisor_.paused()) admission = Admission::none;
  if (!bridge()) learner_.observe(averager_.mean(), averager_.good(), admission, report);
  if (learner_.contradicted()) stall_.doubt();

  const T fullness = learner_.predictor().fullness();
  if (!learner_.ready() && fullness < kRoughModel<T>) return;
  if (learner_.refitted()) remodel();
  regulate(false);

  const T enough = prober_.urgent() ? (kRoughModel<T> + kEnoughColumns) / 2 : kEnoughColumns;
  if (learner_.ready() || report.activity == Activity::resting || fullness < enough) return;
  if (learner_.predictor().answer() >= (prober_.growing() ? kGoodAnswer<T> : 1)) {
    learner_.approve();
    copy(supervisor_.sample(), sizes_.inputs, home_);
    prober_.rest(home_);
  }
}

template <class T>
void AutoMethod<T>::skip(int samples) {
  const int strides = averager_.skip(samples);
  missed_ = std::min(missed_ + strides, sizes_.lags + 1);
  supervisor_.reference().advance(strides);
}

/// After skipped strides, a straight line leads the past to this one. Returns whether that has
/// taken its sample. The reading is not screened, since nothing has predicted it.
template <class T>
bool AutoMethod<T>::bridge() {
  const int missed = std::exchange(missed_, 0);
  if (missed > sizes_.lags) learner_.break_off();
  if (missed == 0 || !learner_.history().started()) return false;
  // A first model has no columns to spare for a long line.
  const int distrust = learner_.ready() || missed <= kShortGap ? 1 : sizes_.lags + 1;
  for (int left = missed; left > 0; --left) {
    const T part = static_cast<T>(left) / static_cast<T>(left + 1);
    learner_.pass_over(supervisor_.between(learner_.history().levels(), averager_.mean(), part),
                       distrust);
  }
  if (averager_.good()) learner_.pass_over(averager_.mean(), distrust);
  return averager_.good();
}

template <class T>
void AutoMethod<T>::turn(int output, T amount) {
  const int channel = sizes_.inputs + output;
  expected_[output] += amount;
  averager_.mean()[channel] += amount;
  learner_.history().move_level(channel, amount);
  prober_.move_level(channel, amount);
}

template <class T>
void AutoMethod<T>::remodel() {
  dynamics_.update(learner_.predictor(), learner_.gains().used());
  regulator_.unsettle();
}

template <class T>
void AutoMethod<T>::regulate(bool settle) {
  const T gain = largest_magnitude(learner_.gains().used(), sizes_.inputs);
  const T energy = learner_.innovation() * learner_.innovation();
  std::array<T, kMaxChannels> variances;
  for (int i = 0; i < sizes_.outputs; ++i) {
    variances[i] =
        learner_.ready() ? learner_.noise().seen(i) : learner_.predictor().residual_variance(i);
  }
  if (settle) {
    regulator_.settle(variances.data(), gain * gain / energy);
  } else {
    regulator_.improve(variances.data(), gain * gain / energy);
  }
}

/// The supervisor's input is the last applied one, unless this changes it.
template <class T>
Status AutoMethod<T>::decide(StepReport<T>& report) {
  if (supervisor_.manual()) return Status::manual;
  T* input = supervisor_.input();
  if (!learner_.ready()) {
    // A plant that cannot be seen is not shaken.
    if (supervisor_.paused() || !averager_.good()) {
      prober_.rest(input);
      return Status::holding;
    }
    const Predictor<T>& predictor = learner_.predictor();
    const bool overdue = predictor.fullness() >= kEnoughColumns && predictor.answer() < 1;
    prober_.probe(supervisor_.sample(), overdue, input);
    report.activity = Activity::probing;
    return prober_.unanswered() ? Status::no_response : Status::priming;
  }
  if (!learner_.history().started()) return Status::holding;
  if (supervisor_.reference().outputs().cols() > 0) return control(report);
  if (activity_ == Activity::probing) prober_.rest(input);
  return Status::no_setpoint;
}

template <class T>
Status AutoMethod<T>::control(StepReport<T>& report) {
  const T least_cost = forecast_.aim(supervisor_.reference().outputs());

  Plane<T> plane;
  // An input that stays on a bound is for the stall test to move, or for nothing.
  if (!supervisor_.paused() && learner_.short_of_excitation() && stall_.ticks() < kParked) {
    T epsilon = learner_.epsilon();
    for (int i = 0; i < sizes_.inputs; ++i) {
      const auto [min, max] = supervisor_.inputs().interval(i);
      epsilon = std::min(epsilon, (max - min) / (3 * supervisor_.units().scales()[i]));
    }
    plane = learner_.plane(epsilon);
  }
  planner_.consider(plane, true, report);
  report.innovation = learner_.innovation();

  if (!planner_.solve(forecast_, least_cost, nullptr, plane, report)) {
    // Holding the input is always a plan, so only rounding can have left none. The feedback's own
    // input, once brought within the limits, still pushes the right way.
    copy(forecast_.free_input(), sizes_.inputs, supervisor_.input());
    return report.status;
  }
  foresight_ = Foresight::plan;
  if (report.branch != Branch::none) report.activity = Activity::probing;
  report.condition = regulator_.condition();
  report.poorly_conditioned = report.condition > kMaxCondition<T>;
  if (report.status == Status::optimal && stand_ins_ > 0) report.status = Status::bad_sample;
  carry_on();
  return watch_for_stall(report);
}

template <class T>
Status AutoMethod<T>::watch_for_stall(StepReport<T>& report) {
  const int m = sizes_.inputs;
  T* input = supervisor_.input();
  if (supervisor_.paused() || !averager_.good()) {
    stall_.interrupt();
    return report.status;
  }
  const auto [size, growth] = forecast_.progress(learner_.history());
  const Remedy remedy = stall_.watch(
      planner_.first_input(), {forecast_.errors(), size, growth, kLeastProgress<T> + 4 * noise()});
  for (int i = 0; stall_.well() && i < m; ++i) {
    home_[i] += (input[i] - home_[i]) / static_cast<T>(8 * sizes_.lags);
  }
  if (remedy == Remedy::reverse) {
    learner_.reverse();
    remodel();
    copy(supervisor_.sample(), m, input);
    foresight_ = Foresight::next_output;
    return Status::holding;
  }
  if (remedy == Remedy::restart) {
    start_afresh();
    copy(home_, m, input);
    report.activity = Activity::probing;
    return Status::priming;
  }
  if (remedy == Remedy::none) return report.status;

  const Region<T>& bounds = supervisor_.inputs().region();
  for (int i = 0; i < m; ++i) {
    const T step = kTestStep<T> * std::min(supervisor_.units().scales()[i],
                                           (bounds.max()[i] - bounds.min()[i]) / 2);
    input[i] = std::clamp(input[i], bounds.min()[i] + step, bounds.max()[i] - step);
  }
  foresight_ = Foresight::next_output;
  report.activity = Activity::probing;
  return Status::priming;
}

/// Asks for the plan's input, and for what the actuator left out of the last request. Otherwise one
/// that moves in steps would lose every move smaller than a step, and leave an offset.
template <class T>
void AutoMethod<T>::carry_on() {
  for (int i = 0; i < sizes_.inputs; ++i) {
    const T most = is_planned(status_) ? kMostCarry<T> * supervisor_.units().scales()[i] : 0;
    supervisor_.request(i, planner_.first_input()[i], request_[i] - learner_.history().levels()[i],
                        most);
  }
}

template <class T>
void AutoMethod<T>::start_afresh() {
  learner_.clear();
  regulator_.clear();
  prober_.restart();
  planner_.forget();
  stall_.clear();
  set_zero(expected_, sizes_.outputs);
  foresight_ = Foresight::none;
}

template <class T>
void AutoMethod<T>::configure(const BasicSettings<T>& settings) {
  default_scales_ = largest_magnitude(supervisor_.units().scales(), sizes_.inputs) == 0;
  supervisor_.units().scale_inputs_by(supervisor_.inputs().region());
  averager_.restart(settings.stride);
  regulator_.configure(settings);
  planner_.configure(settings.iteration_limit);
  prober_.seed(settings.seed);
  start_afresh();
  expand(settings.start_input, sizes_.inputs, supervisor_.input());
  default_start_ = largest_magnitude(supervisor_.input(), sizes_.inputs) == 0;
  supervisor_.admit();
  copy(supervisor_.input(), sizes_.inputs, request_);
  copy(supervisor_.input(), sizes_.inputs, home_);
}

template <class T>
Error AutoMethod<T>::keeps_data(const BasicSettings<T>& settings) const {
  if (settings.stride != averager_.stride()) {
    return PEDDPC_REFUSE("stride", "must stay as it is: what was learned is in strides");
  }
  if (supervisor_.units().matches(settings)) return {};
  return PEDDPC_REFUSE("settings", "must keep their scales: what was learned is in them");
}

/// The regulator follows the new weights over the next ticks, as fast as the loop could use them.
template <class T>
void AutoMethod<T>::retune(const BasicSettings<T>& settings) {
  regulator_.configure(settings);
  planner_.configure(settings.iteration_limit);
  foresight_ = std::min(foresight_, Foresight::next_output);
}

/// A stride's setpoint is that of its middle sample.
template <class T>
void AutoMethod<T>::set_reference(MatrixSpan<const T> /*inputs*/, MatrixSpan<const T> outputs) {
  supervisor_.reference().set_sparse(outputs, averager_.wait() + averager_.stride() / 2,
                                     averager_.stride());
}

template <class T>
void AutoMethod<T>::manual_changed() {
  planner_.forget();
  stall_.interrupt();
  if (!learner_.ready()) prober_.restart();
}

template <class T>
Error AutoMethod<T>::load(MatrixSpan<const T> inputs, MatrixSpan<const T> measured, Recorded when) {
  if (auto error = batch_.teach(inputs, measured, averager_.stride(), learner_)) return error;
  remodel();
  regulator_.clear();
  regulate(true);
  prober_.restart();
  planner_.forget();
  stall_.clear();

  const bool goes_on = when == Recorded::just_now && learner_.history().started();
  break_off(goes_on);
  const T* last = learner_.history().levels();
  copy(last + sizes_.inputs, sizes_.outputs, supervisor_.sample() + sizes_.inputs);
  if (goes_on || default_start_) {
    copy(last, sizes_.inputs, supervisor_.input());
    supervisor_.admit();
    copy(supervisor_.input(), sizes_.inputs, request_);
  }
  return {};
}

/// The next sample starts a stride, and does not follow the last unless the past is to be kept.
template <class T>
void AutoMethod<T>::break_off(bool keep_past) {
  if (!keep_past) learner_.break_off();
  averager_.restart(averager_.stride());
  stall_.interrupt();
  supervisor_.break_off();
  stand_ins_ = missed_ = 0;
  status_ = learner_.ready() ? Status::holding : Status::priming;
  activity_ = Activity::resting;
  foresight_ = Foresight::none;
}

template <class T>
bool AutoMethod<T>::predict(MatrixSpan<T> inputs, MatrixSpan<T> outputs) {
  if (foresight_ == Foresight::plan) forecast_.trajectory(planner_.x(), inputs, outputs);
  return foresight_ == Foresight::plan;
}

template class AutoMethod<double>;
template class AutoMethod<float>;

}  // namespace peddpc::detail
