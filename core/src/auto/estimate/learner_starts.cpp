// How the learner starts from something other than its own columns: a recording, a survey or a
// user's model.
#include "auto/start_constants.hpp"
#include "peddpc/detail/auto/estimate/learner.hpp"
#include "peddpc/detail/auto/estimate/prior.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void AutoLearner<T>::adopt(const Predictor<T>& predictor, const Noise<T>& noise) {
  predictor_.copy_from(predictor);
  noise_.copy_from(noise);
  stage_ = Stage::ready;
  start_over();
  break_off();
}

template <class T>
void AutoLearner<T>::assume(const Survey<T>& survey, int stride, bool keep_past) {
  const Record<T>& record = survey.record();
  std::array<T, kMaxChannels> variances;
  for (int i = 0; i < sizes_.outputs; ++i) {
    const ProcessModel<T> model = survey.model(i);
    const T factor =
        survey.answers(i)
            ? 1 + std::min(kGainMargin<T> * std::max(survey.miss(i) - kUsualBias<T>, T{0}),
                           kMostMargin<T>)
            : 0;
    const T variance = std::abs(survey.noise(i)) / static_cast<T>(stride);
    write_coefficients(sizes_, model, i, stride, factor, predictor_.coefficients(i));
    const T reach = Noise<T>::reach_of(record.range(sizes_.inputs + i));
    variances[i] = variance + reach * reach * kPriorFloor<T> * kPriorFloor<T>;
  }
  predictor_.assume(variances.data(), kPriorFullness<T> * static_cast<T>(sizes_.regressors));
  start_over();
  approve();
  if (keep_past) return;

  break_off();
  noise_.clear();
  for (int ago = sizes_.lags; ago >= 0; --ago) {
    for (int i = 0; i < sizes_.channels; ++i)
      work_[i] = record.unscaled(i, record.mean(i, ago * stride, stride));
    history_.stage(work_);
    history_.advance(work_);
  }
  history_.distrust(sizes_.lags + 1);  // A coarse record has smoothed that past.
  for (int i = 0; i < sizes_.outputs; ++i) noise_.note_range(i, record.range(sizes_.inputs + i));
  approve();
}

template <class T>
void AutoLearner<T>::assume(const T* ranges) {
  std::array<T, kMaxChannels> variances;
  for (int i = 0; i < sizes_.outputs; ++i) {
    noise_.note_range(i, ranges[i]);
    variances[i] = noise_.least(i) * noise_.least(i);
  }
  predictor_.assume(variances.data(), kPriorFullness<T> * static_cast<T>(sizes_.regressors));
  start_over();
  approve();
}

/// At rest, a change is the noise of two readings.
template <class T>
void AutoLearner<T>::measure_noise() {
  for (int i = 0; i < sizes_.outputs; ++i) {
    const T change = std::min(std::abs(shift(i)), kGross<T> / kClearOfNoise<T>);
    noise_.set(i, noise_.seen(i) + kQuickRate<T> * (change * change / 2 - noise_.seen(i)));
  }
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type.
#define PEDDPC_LEARNER_STARTS(T)                                             \
  template void AutoLearner<T>::adopt(const Predictor<T>&, const Noise<T>&); \
  template void AutoLearner<T>::assume(const Survey<T>&, int, bool);         \
  template void AutoLearner<T>::assume(const T*);                            \
  template void AutoLearner<T>::measure_noise()
// NOLINTEND(bugprone-macro-parentheses)
PEDDPC_LEARNER_STARTS(double);
PEDDPC_LEARNER_STARTS(float);
#undef PEDDPC_LEARNER_STARTS

}  // namespace peddpc::detail
