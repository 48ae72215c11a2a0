#include "peddpc/detail/auto/method.hpp"

#include <utility>

#include "auto/constants.hpp"
#include "signals/usable.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void AutoMethod<T>::step(StepReport<T>& report) {
  set_zero(supervisor_.limits().plane_normal(), sizes_.inputs);
  if (averager_.add(supervisor_.sample(), !report.sample_rejected)) {
    act(averager_.tick(), report);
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
  report.noise = learner_.noise().largest();
}

/// The work of a whole stride, on its last sample.
template <class T>
void AutoMethod<T>::act(Tick<T> tick, StepReport<T>& report) {
  const int m = sizes_.inputs;
  report.prediction_error = 0;
  for (int i = 0; foresight_ != Foresight::none && i < sizes_.outputs; ++i) {
    const T residual = std::abs(tick.means[m + i] - expected_[i]);
    report.prediction_error =
        std::max(report.prediction_error, residual / supervisor_.units().scales()[m + i]);
  }
  stand_ins_ = tick.quality != Quality::missing ? std::max(stand_ins_ - 1, 0) : sizes_.lags;
  learn(tick, report);
  report.spike_ignored = tick.quality == Quality::replaced;

  const bool knows_state = learner_.ready() && learner_.history().started();
  foresight_ = knows_state ? Foresight::next_output : Foresight::none;
  if (knows_state) tracker_.observe();
  Status status = decide(tick, report);
  supervisor_.admit();
  if (knows_state) tracker_.expect(supervisor_.input(), expected_);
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
void AutoMethod<T>::learn(Tick<T>& tick, StepReport<T>& report) {
  Admission admission = Admission::informative;
  if (activity_ == Activity::probing || learner_.short_of_excitation()) admission = Admission::all;
  if (supervisor_.manual()) admission = Admission::informative;
  if (supervisor_.paused()) admission = Admission::none;
  if (!bridge(tick)) report.activity = learner_.observe(tick, admission);
  if (learner_.contradicted()) tracker_.stall().doubt();

  const T fullness = learner_.predictor().fullness();
  if (!learner_.ready() && fullness < kRoughModel<T>) return;
  if (learner_.refitted()) tracker_.remodel();
  tracker_.improve();

  const T enough = prober_.urgent() ? (kRoughModel<T> + kEnoughColumns) / 2 : kEnoughColumns;
  if (learner_.ready() || report.activity == Activity::resting || fullness < enough) return;
  if (learner_.predictor().answer() >= (prober_.growing() ? kGoodAnswer<T> : 1)) {
    learner_.approve();
    copy(supervisor_.sample(), sizes_.inputs, home_);
    prober_.rest(home_);
  }
}

/// After skipped strides, a straight line leads the past to this one. Returns whether that has
/// taken its sample. The reading is not screened, since nothing has predicted it.
template <class T>
bool AutoMethod<T>::bridge(const Tick<T>& tick) {
  const int missed = std::exchange(missed_, 0);
  if (missed > sizes_.lags) learner_.break_off();
  if (missed == 0 || !learner_.history().started()) return false;
  // A first model has no columns to spare for a long line.
  const int distrust = learner_.ready() || missed <= kShortGap ? 1 : sizes_.lags + 1;
  for (int left = missed; left > 0; --left) {
    const T part = static_cast<T>(left) / static_cast<T>(left + 1);
    learner_.pass_over(supervisor_.between(learner_.history().levels(), tick.means, part),
                       distrust);
  }
  if (tick.quality == Quality::missing) return false;
  learner_.pass_over(tick.means, distrust);
  return true;
}

/// The supervisor's input is the last applied one, unless this changes it.
template <class T>
Status AutoMethod<T>::decide(const Tick<T>& tick, StepReport<T>& report) {
  if (supervisor_.manual()) return Status::manual;
  return learner_.ready() ? control(tick, report) : probe(tick, report);
}

template <class T>
Status AutoMethod<T>::probe(const Tick<T>& tick, StepReport<T>& report) {
  // A plant that cannot be seen is not shaken.
  if (supervisor_.paused() || tick.quality == Quality::missing) {
    prober_.rest(supervisor_.input());
    return Status::holding;
  }
  const Predictor<T>& predictor = learner_.predictor();
  const bool overdue = predictor.fullness() >= kEnoughColumns && predictor.answer() < 1;
  prober_.probe(supervisor_.sample(), overdue, supervisor_.input());
  report.activity = Activity::probing;
  return prober_.unanswered() ? Status::no_response : Status::priming;
}

template <class T>
Status AutoMethod<T>::control(const Tick<T>& tick, StepReport<T>& report) {
  if (!learner_.history().started()) return Status::holding;
  if (supervisor_.reference().outputs().cols() == 0) {
    if (activity_ == Activity::probing) prober_.rest(supervisor_.input());
    return Status::no_setpoint;
  }
  if (!tracker_.plan(report)) {
    // Holding the input is always a plan, so only rounding can have left none. The feedback's own
    // input, once brought within the limits, still pushes the right way.
    copy(tracker_.first_input(false), sizes_.inputs, supervisor_.input());
    return report.status;
  }
  foresight_ = Foresight::plan;
  if (report.status == Status::optimal && stand_ins_ > 0) report.status = Status::bad_sample;
  carry_on();
  if (!supervisor_.paused() && tick.quality != Quality::missing) return watch_for_stall(report);
  tracker_.stall().interrupt();
  return report.status;
}

template <class T>
Status AutoMethod<T>::watch_for_stall(StepReport<T>& report) {
  const int m = sizes_.inputs;
  T* input = supervisor_.input();
  const Remedy remedy = tracker_.watch(input);
  for (int i = 0; tracker_.stall().well() && i < m; ++i) {
    home_[i] += (input[i] - home_[i]) / static_cast<T>(kHomeMemory * sizes_.lags);
  }
  if (remedy == Remedy::none) return report.status;

  foresight_ = Foresight::next_output;
  if (remedy == Remedy::reverse) {
    learner_.reverse();
    tracker_.remodel();
    copy(supervisor_.sample(), m, input);
    return Status::holding;
  }
  if (remedy == Remedy::restart) {
    start_afresh();
    copy(home_, m, input);
  }
  report.activity = Activity::probing;
  return Status::priming;
}

/// Asks for the plan's input, and for what the actuator left out of the last request. Otherwise one
/// that moves in steps would lose every move smaller than a step, and leave an offset.
template <class T>
void AutoMethod<T>::carry_on() {
  for (int i = 0; i < sizes_.inputs; ++i) {
    const T most = is_planned(status_) ? kMostCarry<T> * supervisor_.units().scales()[i] : 0;
    supervisor_.request(i, tracker_.first_input(true)[i],
                        request_[i] - learner_.history().levels()[i], most);
  }
}

template <class T>
void AutoMethod<T>::start_afresh() {
  learner_.clear();
  tracker_.clear();
  prober_.restart();
  set_zero(expected_, sizes_.outputs);
  foresight_ = Foresight::none;
}

template class AutoMethod<double>;
template class AutoMethod<float>;

}  // namespace peddpc::detail
