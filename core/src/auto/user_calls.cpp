// What the auto method does for the calls that come between two samples.
#include "auto/sample/resample.hpp"
#include "peddpc/detail/auto/method.hpp"
#include "signals/arrays.hpp"
#include "signals/usable.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void AutoMethod<T>::configure(const BasicSettings<T>& settings) {
  default_scales_ = largest_magnitude(supervisor_.units().scales(), sizes_.inputs) == 0;
  supervisor_.units().scale_inputs_by(supervisor_.inputs().region());
  default_stride_ = settings.stride == 0;
  configure_actuators(settings);
  set_stride(std::max(settings.stride, 1));
  range_.configure(settings);
  tracker_.configure(settings);
  prober_.seed(settings.seed);
  start_afresh();
  expand(settings.start_input, sizes_.inputs, supervisor_.input());
  settle_input();
  copy(supervisor_.input(), sizes_.inputs, request_);
  copy(supervisor_.input(), sizes_.inputs, home_);
}

template <class T>
void AutoMethod<T>::configure_actuators(const BasicSettings<T>& settings) {
  actuator_.configure(settings);
  opening_.set_hold(default_stride_ ? actuator_.hold() : 1);
  bounds_changed();
}

template <class T>
Error AutoMethod<T>::keeps_data(const BasicSettings<T>& settings) const {
  // 1 is what an unset stride was in release 0.2.
  const bool unset = settings.stride == 0 || (settings.stride == 1 && default_stride_);
  if (!unset && settings.stride != averager_.stride()) {
    return PEDDPC_REFUSE("stride", "must stay as it is: what was learned is in strides");
  }
  const int hold = std::max(settings.input_hold, 1);
  const bool fits = default_stride_ ? phase_ == Phase::opening || averager_.stride() % hold == 0
                                    : averager_.stride() >= hold;
  if (!fits) return PEDDPC_REFUSE("input_hold", "must divide the stride in use, or configure anew");
  if (supervisor_.units().matches(settings)) return {};
  return PEDDPC_REFUSE("settings", "must keep their scales: what was learned is in them");
}

template <class T>
void AutoMethod<T>::retune(const BasicSettings<T>& settings) {
  if (settings.stride == averager_.stride()) default_stride_ = false;
  tracker_.set_chosen_stride(default_stride_ ? averager_.stride() : 0);
  tracker_.configure(settings);
  range_.configure(settings);
  configure_actuators(settings);
  foresight_ = std::min(foresight_, Foresight::next_output);
}

template <class T>
void AutoMethod<T>::set_reference(MatrixSpan<const T> inputs, MatrixSpan<const T> outputs) {
  tracker_.prefer(inputs.cols() > 0 ? inputs.col(inputs.cols() - 1).data() : nullptr);
  tracker_.target().set(outputs, averager_.wait(), averager_.stride());
}

template <class T>
void AutoMethod<T>::manual_changed() {
  tracker_.interrupt();
  settle_input();
}

template <class T>
Error AutoMethod<T>::load(MatrixSpan<const T> inputs, MatrixSpan<const T> measured, Recorded when) {
  int stride = default_stride_ ? 0 : averager_.stride();
  Arena<T> arena{Bank<T>(), Bank<T>(load_memory_), Bank<int>()};
  Batch<T> batch(arena, sizes_, &supervisor_, supervisor_.units().scales(), weights());
  if (auto error = batch.teach(inputs, measured, stride, actuator_, learner_)) return error;
  phase_ = Phase::running;
  tracker_.stall().set_guessed(false);
  take_over(stride);

  const bool goes_on = when == Recorded::just_now && learner_.history().started();
  break_off(goes_on);
  const T* last = learner_.history().levels();
  copy(last + sizes_.inputs, sizes_.outputs, supervisor_.sample() + sizes_.inputs);
  if (when == Recorded::just_now) {
    const T* applied = inputs.col(inputs.cols() - 1).data();
    const bool own = default_stride_ && each_usable(applied, sizes_.inputs);
    copy(own ? applied : last, sizes_.inputs, supervisor_.input());
    settle_input();
    for (T* input : {request_, home_}) copy(supervisor_.input(), sizes_.inputs, input);
  }
  return {};
}

/// The learner has been given a whole new predictor. If that proves useless, a cold start pulses
/// about the present input, and not about the bound that it has led to.
template <class T>
void AutoMethod<T>::take_over(int stride) {
  set_stride(stride);
  tracker_.remodel();
  tracker_.clear();
  tracker_.settle();
  prober_.restart();
  homeless_ = false;
  copy(supervisor_.input(), sizes_.inputs, home_);
}

/// The next sample starts a stride, and does not follow the last unless the past is to be kept.
template <class T>
void AutoMethod<T>::break_off(bool keep_past) {
  if (!keep_past) learner_.break_off();
  averager_.restart(averager_.stride());
  // Nobody who leaves the stride to the controller expects to wait for one.
  if (!keep_past && default_stride_) averager_.skip(averager_.stride() - 1);
  tracker_.break_off();
  supervisor_.break_off();
  stand_ins_ = missed_ = 0;
  status_ = learner_.ready() ? Status::holding : Status::priming;
  activity_ = Activity::resting;
  foresight_ = Foresight::none;
}

template <class T>
bool AutoMethod<T>::predict(MatrixSpan<T> inputs, MatrixSpan<T> outputs) {
  if (foresight_ != Foresight::plan) return false;
  tracker_.trajectory(inputs, outputs);
  // During a start, the feedback goes on improving between two ticks, and moves the plan with it.
  for (int k = 0; approaching() && k < inputs.cols(); ++k)
    supervisor_.inputs().region().clip(inputs.col(k).data());
  if (const int stride = tracker_.regulator().samples(); stride > 1) {
    const int taken = stride - 1 - averager_.wait();
    hold_over_samples(inputs, stride, taken, supervisor_.sample(), supervisor_.inputs().rates(),
                      request_);
    draw_over_samples(outputs, stride, taken, learner_.history().levels() + sizes_.inputs);
  }
  return true;
}

template <class T>
void AutoMethod<T>::skip(int samples) {
  if (surveying()) survey_.skip(samples);
  actuator_.pass(samples);
  const int strides = averager_.skip(samples);
  missed_ = std::min(missed_ + strides, sizes_.lags + 1);
  supervisor_.reference().advance(strides);
}

template <class T>
void AutoMethod<T>::turn(int output, T amount) {
  const int channel = sizes_.inputs + output;
  expected_[output] += amount;
  averager_.move_level(channel, amount);
  learner_.history().move_level(channel, amount);
  cause_.move_level(output, amount);
  prober_.move_level(channel, amount);
  survey_.move_level(channel, amount);
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type.
#define PEDDPC_AUTO_CALLS(T)                                                              \
  template void AutoMethod<T>::configure(const BasicSettings<T>&);                        \
  template Error AutoMethod<T>::keeps_data(const BasicSettings<T>&) const;                \
  template void AutoMethod<T>::retune(const BasicSettings<T>&);                           \
  template void AutoMethod<T>::set_reference(MatrixSpan<const T>, MatrixSpan<const T>);   \
  template void AutoMethod<T>::manual_changed();                                          \
  template Error AutoMethod<T>::load(MatrixSpan<const T>, MatrixSpan<const T>, Recorded); \
  template void AutoMethod<T>::take_over(int);                                            \
  template void AutoMethod<T>::break_off(bool);                                           \
  template bool AutoMethod<T>::predict(MatrixSpan<T>, MatrixSpan<T>);                     \
  template void AutoMethod<T>::skip(int);                                                 \
  template void AutoMethod<T>::turn(int, T)
// NOLINTEND(bugprone-macro-parentheses)
PEDDPC_AUTO_CALLS(double);
PEDDPC_AUTO_CALLS(float);
#undef PEDDPC_AUTO_CALLS

}  // namespace peddpc::detail
