#include "peddpc/detail/auto/estimate/learner.hpp"

#include "auto/start_constants.hpp"
#include "peddpc/detail/auto/estimate/prior.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void AutoLearner<T>::clear() {
  predictor_.clear();
  noise_.clear();
  gains_.clear();
  break_off();
  stage_ = Stage::blank;
  epsilon_ = 0;
  unfitted_ = 0;
  find_weakest();
}

template <class T>
void AutoLearner<T>::adopt(const Predictor<T>& predictor) {
  predictor_.copy_from(predictor);
  gains_.clear();
  break_off();
  unfitted_ = 0;
  find_weakest();
}

template <class T>
void AutoLearner<T>::assume(const Survey<T>& survey, int stride, bool keep_past) {
  const Record<T>& record = survey.record();
  std::array<T, kMaxChannels> variances;
  std::array<T, kMaxChannels> weighed;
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
    variances[i] = variance + reach * reach * kHarmless<T> * kHarmless<T>;
    // Several inputs share the lags, which cannot show how they interact. That has to be learned.
    const T floor = reach * (sizes_.inputs > 1 ? kHarmless<T> : kPriorFloor<T>);
    weighed[i] = variance + floor * floor;
  }
  predictor_.assume(variances.data(), weighed.data(),
                    kPriorFullness<T> * static_cast<T>(sizes_.regressors));
  gains_.clear();
  unfitted_ = 0;
  find_weakest();
  surprise_ = recent_residual_ = 1;
  surprised_ticks_ = 0;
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
void AutoLearner<T>::break_off() {
  history_.restart();
  screen_.clear();
  surprise_ = recent_residual_ = 1;
  surprised_ticks_ = 0;
}

template <class T>
void AutoLearner<T>::approve() {
  calibrate();
  stage_ = Stage::ready;
  // The part of a usual move that was new.
  epsilon_ =
      std::clamp(innovation_ / std::sqrt(predictor_.count()), kLeastEpsilon<T>, kMostEpsilon<T>);
}

template <class T>
T AutoLearner<T>::wanted_innovation() const {
  return kExcitationLevel<T> * epsilon_;
}

template <class T>
void AutoLearner<T>::calibrate() {
  for (int i = 0; i < sizes_.outputs; ++i) {
    noise_.set(i, predictor_.residual_variance(i));
    noise_.set_pace(i, predictor_.mean_square(i));
  }
  stage_ = Stage::calibrated;
}

template <class T>
bool AutoLearner<T>::surprised() const {
  return surprise_ > kSurprised<T>;
}

template <class T>
Activity AutoLearner<T>::observe(Tick<T>& tick, Admission admission) {
  contradicted_ = refitted_ = false;
  const bool good = tick.quality != Quality::missing;
  Activity activity = Activity::resting;
  if (!good && !history_.started()) return activity;
  assess(tick.means);
  if (good && screen(tick)) {
    for (int i = 0; i < sizes_.outputs; ++i) {
      noise_.note(i, history_.column()[sizes_.regressors + i]);
    }
    if (history_.sound() && admission != Admission::none) activity = learn(admission);
  } else {
    // A good model's stand-ins only need time to fade. Without one, they must leave the column.
    history_.distrust(!ready() ? sizes_.lags + 1 : (good ? 1 : 2));
  }
  history_.advance(tick.means);
  return activity;
}

template <class T>
void AutoLearner<T>::pass_over(const T* sample, int ticks) {
  contradicted_ = refitted_ = false;
  history_.stage(sample);
  history_.distrust(ticks);
  history_.advance(sample);
}

/// The column as the predictor sees it, in work_.
template <class T>
T* AutoLearner<T>::weighted_column() const {
  const T* gains = gains_.estimates();
  copy(history_.column(), padded(sizes_.column), work_);
  for (int i = 0; i < sizes_.inputs; ++i) {
    scale(work_ + sizes_.past_of(i), sizes_.lags, gains[i]);
    work_[sizes_.present_of(i)] *= gains[i];
  }
  return work_;
}

/// No input has moved within the order, as on a bound. Such columns would only make the model
/// rigid.
template <class T>
bool AutoLearner<T>::still() const {
  const int first = sizes_.past_of(0);
  for (int i = first; i < sizes_.regressors; ++i) {
    const bool tail = i < sizes_.past && (i - first) % sizes_.lags == sizes_.order;
    if (!tail && history_.column()[i] != 0) return false;
  }
  return true;
}

/// Stages a sample, and finds its prediction and leverage.
template <class T>
void AutoLearner<T>::assess(const T* sample) {
  history_.stage(sample);
  set_zero(predicted_, sizes_.outputs);
  leverage_ = {};
  if (stage_ == Stage::blank) return;
  T* column = weighted_column();
  for (int i = 0; i < sizes_.outputs; ++i) predicted_[i] = predictor_.predict(i, column);
  leverage_ = predictor_.leverage(column);
}

template <class T>
T AutoLearner<T>::residual(int output) const {
  return history_.column()[sizes_.regressors + output] - predicted_[output];
}

template <class T>
T AutoLearner<T>::variance(int output) const {
  return noise_.variance(output) * (1 + leverage_.whole);
}

template <class T>
T AutoLearner<T>::squared_residual() const {
  T sum = 0;
  for (int i = 0; i < sizes_.outputs; ++i) sum += residual(i) * residual(i) / variance(i);
  return sum / static_cast<T>(sizes_.outputs);
}

/// The most that the column's moves could add to an output's change on one tick, if the model is
/// wrong.
template <class T>
T AutoLearner<T>::largest_effect(int output) const {
  const auto largest = [this](const T* column, int i) {
    return std::max(largest_magnitude(column + sizes_.past_of(i), sizes_.order),
                    std::abs(column[sizes_.present_of(i)]));
  };
  T sum = 0;
  for (int i = 0; i < sizes_.inputs; ++i) {
    const T modelled = std::abs(gains_.used()[i]) * largest(predictor_.coefficients(output), i);
    sum += std::max(kMistimed<T> * modelled, T{1}) * largest(history_.column(), i);
  }
  return sum;
}

/// Returns whether the staged column holds the outputs' changes as they were measured.
template <class T>
bool AutoLearner<T>::screen(Tick<T>& tick) {
  const int m = sizes_.inputs;
  // Until the past has been measured, the predictions mean little.
  const bool blind = stage_ == Stage::blank || !history_.complete();
  std::array<T, kMaxChannels> residuals;
  std::array<T, kMaxChannels> limits;
  Severity severity = Severity::explicable;
  for (int i = 0; i < sizes_.outputs; ++i) {
    const T reach = noise_.reach(i);
    const T spread = std::sqrt(variance(i) * std::max({surprise_, recent_residual_, T{1}}));
    residuals[i] = residual(i);
    limits[i] = std::max(kOutlier<T> * spread, blind ? kGross<T> : kLeastOutlier<T> * reach);
    if (const T size = std::abs(residuals[i]);
        size > limits[i] && !surprised() && size > largest_effect(i)) {
      const bool gross = size > std::max(kGross<T> * reach, 2 * limits[i]);
      severity = std::max(severity, gross ? Severity::gross : Severity::outlier);
    }
    if (stage_ != Stage::blank) continue;
    const T square = std::min(residuals[i] * residuals[i], limits[i] * limits[i]);
    noise_.set(i, noise_.seen(i) + (square - noise_.seen(i)) / 32);
  }

  const Verdict verdict = screen_.judge(residuals.data(), limits.data(), severity);
  if (verdict == Verdict::believe) return true;
  if (verdict == Verdict::believe_both) {
    for (int i = 0; i < sizes_.outputs; ++i) history_.amend(m + i, screen_.offsets()[i]);
    assess(tick.means);
    return true;
  }
  if (verdict == Verdict::ignore) tick.quality = Quality::replaced;
  for (int i = 0; i < sizes_.outputs; ++i) {
    if (residuals[i] == 0) continue;
    history_.column()[sizes_.regressors + i] = predicted_[i];
    if (verdict == Verdict::ignore) {
      tick.means[m + i] = history_.levels()[m + i] + predicted_[i] * scales_[m + i];
    }
  }
  return false;
}

template <class T>
Activity AutoLearner<T>::learn(Admission admission) {
  if (stage_ == Stage::blank) {
    admit(1);
    if (predictor_.fullness() >= kEnoughColumns) calibrate();
    return Activity::learning;
  }

  follow_residuals();
  const T fullness = predictor_.fullness();
  const T dull = fullness < kPlenty<T> ? kDull<T> : kDullAmongPlenty<T>;
  const bool informative =
      leverage_.whole * std::max(fullness, T{kEnoughColumns}) >= dull && !still();
  if (!informative && admission != Admission::all && !surprised() && !gains_.lost())
    return Activity::resting;

  const T news = leverage_.of_inputs * fullness * static_cast<T>(sizes_.channels) /
                 static_cast<T>(sizes_.inputs);
  if (ready()) {
    follow_gains();
    contradicted_ = gains_.lost() || (surprised() && news > kInformative<T>);
    // What was learned of a live actuator will be wanted again.
    if (gains_.lost() && !surprised()) return Activity::relearning;
  }

  T keep = part_kept(news);
  if (!ready() && admission == Admission::all) keep = std::min(keep, kProbingMemory<T> / fullness);
  const bool firm = ready() && fullness >= kEnoughColumns;
  predictor_.fade(keep, firm ? kFirmness<T> * noise_.lack() : 0);
  admit(kLargeResidual<T> / std::max(squared_residual(), kLargeResidual<T>));
  // Noise alone passes the first threshold now and then, to no great effect.
  return surprise_ > 2 * kSurprised<T> ? Activity::relearning : Activity::learning;
}

template <class T>
void AutoLearner<T>::follow_residuals() {
  const T latest = squared_residual();
  surprise_ += kSurpriseRate<T> * (std::min(latest, kResidualCeiling<T>) - surprise_);
  recent_residual_ += kRecentRate<T> * (std::min(latest, kLargestResidual<T>) - recent_residual_);
  const int lasting = latest > kSurprised<T> ? 1 : 0;
  surprised_ticks_ = surprised() ? std::min(surprised_ticks_ + lasting, sizes_.lags) : 0;
  // A dead actuator adds no noise. Misses that passed for noise would let a live one stay lost.
  if (gains_.lost()) return;
  for (int i = 0; i < sizes_.outputs; ++i)
    noise_.follow(i, residual(i) * residual(i) / variance(i));
}

/// Of the data so far, before a column with this news of the inputs.
template <class T>
T AutoLearner<T>::part_kept(T news) const {
  const T wanted = kForgetting<T> * std::max(surprise_ - kSurprised<T>, T{0}) *
                   std::min(news / kInformative<T>, T{1});
  const T early = innovation_ > kSpare<T> * wanted_innovation() ? kEarlyForgetting<T> : 0;
  const T most = surprised_ticks_ < sizes_.lags ? early : kMostForgetting<T>;
  return std::max(1 / (1 + std::min(wanted, most)),
                  std::min(kLeastMemory<T> / predictor_.fullness(), T{1}));
}

/// The coefficients are to follow this tick's column.
template <class T>
bool AutoLearner<T>::refit_due() const {
  return unfitted_ + 1 == kBatch || !ready() || surprised() || gains_.lost() ||
         predictor_.fullness() < kSettled<T>;
}

template <class T>
void AutoLearner<T>::admit(T weight) {
  refitted_ = refitted_ || refit_due();
  predictor_.add(weighted_column(), weight);
  unfitted_ = refitted_ ? 0 : unfitted_ + 1;
  if (refitted_) predictor_.fit();
  find_weakest();
}

/// Also brings the staged column's prediction up to date.
template <class T>
void AutoLearner<T>::follow_gains() {
  gains_.doubt(std::max(surprise_ - kSurprised<T>, T{0}));
  const T* column = history_.column();
  std::array<T, kMaxChannels> before;
  copy(gains_.estimates(), sizes_.inputs, before.data());
  for (int output = 0; output < sizes_.outputs; ++output) {
    const T* coefficients = predictor_.coefficients(output);
    std::array<T, kMaxChannels> effects;
    T rest = residual(output);
    for (int i = 0; i < sizes_.inputs; ++i) {
      const int first = sizes_.past_of(i);
      effects[i] = coefficients[sizes_.present_of(i)] * column[sizes_.present_of(i)];
      for (int k = first; k < first + sizes_.lags; ++k) effects[i] += coefficients[k] * column[k];
      rest += effects[i] * before[i];
    }
    // While the residuals are large for any other reason, they say less of the gains.
    gains_.correct(effects.data(), rest, variance(output) * std::max(recent_residual_, T{1}));
  }
  refitted_ = refit_due();
  if (refitted_) gains_.commit(surprised(), squared_residual() > kLargeResidual<T>);
  column = weighted_column();
  for (int i = 0; i < sizes_.outputs; ++i) predicted_[i] = predictor_.predict(i, column);
}

template <class T>
void AutoLearner<T>::find_weakest() {
  weakest_ = weakest_direction(predictor_.factor(), sizes_.first_move, sizes_.inputs, energy_,
                               directions_, innovation_);
}

template <class T>
Plane<T> AutoLearner<T>::plane(T epsilon) const {
  const int m = sizes_.inputs;
  // The next column with no move. Elimination leaves minus the move that its past predicts.
  T* column = weighted_column();
  predictor_.factor().eliminate(column, 0, sizes_.first_move);

  // From the predictor's inputs to the plant's, which are smaller by the gains.
  T* direction = energy_;  // Free until the next column.
  T* unpredicted = column + sizes_.first_move;
  T squared_length = 0;
  for (int i = 0; i < m; ++i) {
    unpredicted[i] /= gains_.estimates()[i];
    direction[i] = weakest_[i] * gains_.estimates()[i];
    squared_length += direction[i] * direction[i];
  }
  Plane<T> plane;
  plane.innovation = innovation_;
  plane.set(direction, m, unpredicted, scales_, history_.levels(),
            epsilon * std::sqrt(squared_length));
  return plane;
}

template class AutoLearner<double>;
template class AutoLearner<float>;

}  // namespace peddpc::detail
