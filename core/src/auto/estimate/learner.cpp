#include "peddpc/detail/auto/estimate/learner.hpp"

#include "auto/start_constants.hpp"
#include "peddpc/detail/auto/estimate/prior.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void AutoLearner<T>::clear() {
  predictor_.clear();
  noise_.clear();
  stage_ = Stage::blank;
  start_over();
  break_off();
}

template <class T>
void AutoLearner<T>::adopt(const Predictor<T>& predictor, const Noise<T>& noise) {
  predictor_.copy_from(predictor);
  noise_.copy_from(noise);
  stage_ = Stage::ready;
  start_over();
  break_off();
}

/// The predictor is a new one.
template <class T>
void AutoLearner<T>::start_over() {
  gains_.clear();
  jump_ = unfitted_ = 0;
  end_surprise();
  find_weakest();
}

template <class T>
void AutoLearner<T>::end_surprise() {
  loads_.clear();
  surprise_ = 1;
  unexplained_ticks_ = 0;
  loaded_ = false;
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

template <class T>
void AutoLearner<T>::break_off() {
  history_.restart();
  screen_.clear();
  gains_.forget();
  end_surprise();
}

template <class T>
void AutoLearner<T>::approve() {
  calibrate();
  stage_ = Stage::ready;
}

template <class T>
void AutoLearner<T>::calibrate() {
  for (int i = 0; i < sizes_.outputs; ++i) noise_.set(i, predictor_.residual_variance(i));
  stage_ = Stage::calibrated;
}

template <class T>
bool AutoLearner<T>::surprised() const {
  return surprise_ > kSurprised<T>;
}

template <class T>
bool AutoLearner<T>::settled() const {
  return ready() && !surprised() && leverage_ < kSettledLeverage<T>;
}

/// The part of the surprise that noise does not account for.
template <class T>
T AutoLearner<T>::excess() const {
  return surprised() ? 1 - kSurprised<T> / surprise_ : 0;
}

template <class T>
bool AutoLearner<T>::short_of_excitation() const {
  return innovation_ < kLeastInnovation<T>;
}

template <class T>
Activity AutoLearner<T>::observe(Tick<T>& tick, Moves moves) {
  contradicted_ = refitted_ = amended_ = false;
  const bool good = tick.quality != Quality::missing;
  Activity activity = Activity::resting;
  if (!good && !history_.started()) return activity;
  assess(tick.means);
  if (good && screen(tick)) {
    if (stage_ != Stage::blank && history_.complete()) follow_surprise();
    if (history_.sound() && moves != Moves::unheeded) activity = learn(moves);
    for (int i = 0; i < sizes_.outputs; ++i) noise_.note(i, history_.change(i), history_.sound());
  } else {
    // A stand-in spoils its own change and the next. After that, a good model's only needs time to
    // fade. Without one, it must leave the column.
    history_.distrust(ready() ? 2 : sizes_.lags + 1);
  }
  history_.advance(tick.means);
  loads_.advance();
  return activity;
}

template <class T>
void AutoLearner<T>::pass_over(const T* sample, int ticks) {
  contradicted_ = refitted_ = amended_ = false;
  history_.stage(sample);
  history_.distrust(ticks);
  history_.advance(sample);
  loads_.advance();
}

template <class T>
const T* AutoLearner<T>::past() const {
  copy(history_.column(), padded(sizes_.column), work_);
  loads_.add_to(work_);
  return work_;
}

/// The column as the predictor sees it, in work_.
template <class T>
T* AutoLearner<T>::weighted_column() const {
  const T* gains = gains_.factors();
  copy(history_.column(), padded(sizes_.column), work_);
  for (int i = 0; i < sizes_.inputs; ++i) {
    scale(work_ + sizes_.past_of(i), sizes_.lags, gains[i]);
    work_[sizes_.present_of(i)] *= gains[i];
  }
  return work_;
}

template <class T>
void AutoLearner<T>::predict() {
  const T* column = weighted_column();
  for (int i = 0; i < sizes_.outputs; ++i) {
    predicted_[i] = stage_ == Stage::blank ? 0 : predictor_.predict(i, column);
  }
}

/// Stages a sample, and finds its prediction and leverage.
template <class T>
void AutoLearner<T>::assess(const T* sample) {
  history_.stage(sample);
  predict();
  leverage_ = stage_ == Stage::blank ? 0 : predictor_.leverage(work_);
}

template <class T>
T AutoLearner<T>::residual(int output) const {
  return history_.change(output) - predicted_[output];
}

/// Of a residual, from the noise and from the doubt about the coefficients.
template <class T>
T AutoLearner<T>::variance(int output) const {
  return noise_.variance(output) * (1 + leverage_);
}

template <class T>
T AutoLearner<T>::squared_residual() const {
  T sum = 0;
  for (int i = 0; i < sizes_.outputs; ++i) sum += residual(i) * residual(i) / variance(i);
  return sum / static_cast<T>(sizes_.outputs);
}

/// Of a channel, within the order.
template <class T>
T AutoLearner<T>::largest_move(int channel) const {
  const T* column = history_.column();
  return std::max(largest_magnitude(column + sizes_.past_of(channel), sizes_.order),
                  std::abs(column[sizes_.present_of(channel)]));
}

/// The most that could be added to an output's change on one tick: by a load, by a move whose
/// effect the model has wrong, or by whatever has made it jump before.
template <class T>
T AutoLearner<T>::plausible(int output) const {
  T sum = kGainStep<T> * jump_;
  for (int i = 0; i < sizes_.inputs; ++i) {
    const T effect = std::abs(gains_.factors()[i]) * predictor_.largest_of(output, i);
    sum += kLargestLoad<T> * effect + std::max(effect, T{1}) * largest_move(i);
  }
  return sum;
}

/// Whether some residual is more than the last moves could have caused, with any timing, on any
/// output and at a larger gain. A measured disturbance's effect may not be known at all.
template <class T>
bool AutoLearner<T>::beyond_moves() const {
  T most = 0;
  for (int k = 0; k < sizes_.drivers; ++k) {
    T effect = k < sizes_.inputs ? 0 : 1;
    for (int i = 0; k < sizes_.inputs && i < sizes_.outputs; ++i)
      effect = std::max(effect, std::abs(gains_.factors()[k]) * predictor_.largest_of(i, k));
    most += kGainStep<T> * effect * largest_move(sizes_.channel_of(k));
  }
  for (int i = 0; i < sizes_.outputs; ++i) {
    if (std::abs(residual(i)) > most + kClearOfNoise<T> * std::sqrt(noise_.variance(i)))
      return true;
  }
  return false;
}

/// Returns whether the staged column holds the outputs' changes as they were measured.
template <class T>
bool AutoLearner<T>::screen(Tick<T>& tick) {
  const int m = sizes_.inputs;
  // Until the past has been measured, the predictions mean little.
  const bool blind = stage_ == Stage::blank || !history_.complete();
  std::array<T, kMaxChannels> residuals;
  std::array<T, kMaxChannels> limits{};
  Severity severity = Severity::explicable;
  for (int i = 0; i < sizes_.outputs; ++i) {
    const T reach = noise_.reach(i);
    const T usual = kOutlier<T> * std::sqrt(noise_.variance(i));
    const T doubtful = usual * std::sqrt((1 + leverage_) * std::max(surprise_, T{1}));
    residuals[i] = residual(i);
    limits[i] = std::max(
        {usual, std::min(doubtful, kMostOutlier<T>), blind ? kGross<T> : kLeastOutlier<T> * reach});
    if (const T size = std::abs(residuals[i]); size > limits[i] && size > plausible(i)) {
      severity = std::max(severity, size > kGross<T> * reach ? Severity::gross : Severity::outlier);
    }
    if (stage_ != Stage::blank) continue;
    const T square = std::min(residuals[i] * residuals[i], limits[i] * limits[i]);
    noise_.set(i, noise_.seen(i) + kQuickRate<T> * (square - noise_.seen(i)));
  }

  const Verdict verdict = screen_.judge(residuals.data(), limits.data(), severity);
  if (verdict == Verdict::relevel) jump_ = largest_magnitude(screen_.offsets(), sizes_.outputs);
  if (verdict == Verdict::believe) return true;
  if (verdict == Verdict::believe_both) {
    for (int i = 0; i < sizes_.outputs; ++i) history_.amend(m + i, screen_.offsets()[i]);
    amended_ = true;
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

/// The surprise is put down to loads, as far as it exceeds what noise gives.
template <class T>
void AutoLearner<T>::follow_surprise() {
  const T square = squared_residual() * (1 + leverage_);  // Over the noise alone.
  surprise_ += kQuickRate<T> * (std::min(square, kClearSquare<T>) - surprise_);
  const T part = ready() ? kLoadPart<T> * excess() : 0;
  bool unexplained = false;
  for (int i = 0; i < sizes_.outputs; ++i) {
    const T* coefficients = predictor_.coefficients(i) + sizes_.past_of(0);
    const T left = loads_.explain(coefficients, gains_.factors(), residual(i), part);
    unexplained = unexplained || (surprised() && left * left > kSurprised<T> * variance(i));
  }
  loaded_ = surprised() && (loaded_ || beyond_moves());
  unexplained_ticks_ =
      surprised() ? std::min(unexplained_ticks_ + (unexplained ? 1 : 0), sizes_.lags) : 0;
}

template <class T>
Activity AutoLearner<T>::learn(Moves moves) {
  if (stage_ == Stage::blank) {
    admit(1, moves);
    if (predictor_.fullness() >= kEnoughColumns) calibrate();
    return Activity::learning;
  }
  for (int i = 0; i < sizes_.outputs; ++i)
    noise_.follow(i, residual(i) * residual(i) / (1 + leverage_));

  // A load has left the past by then, so the plant itself is not as predicted.
  const bool lasting = unexplained_ticks_ == sizes_.lags;
  const bool shows_plant =
      moves == Moves::probes || (moves == Moves::caused && !loaded_) || lasting || !ready();
  const bool alarming = surprise_ > kAlarmed<T>;
  contradicted_ = alarming && gains_.moving();
  if (ready()) follow_gains(shows_plant);

  // Feedback with no load shows the noise. A limited amount of that is enough, unless the loop is
  // doing what the data says nothing of. A residual that the predictor's own doubt accounts for
  // needs no load.
  const T fullness = predictor_.fullness();
  const T square = squared_residual();
  const bool unloaded = !surprised() || square < 1;
  const bool shows_noise = unloaded && (fullness < kPlenty<T> || leverage_ > 1);
  const bool wrong = shows_plant && surprised();
  const bool news = (shows_plant || shows_noise) && leverage_ > kDull<T>;
  if (!wrong && !news && moves != Moves::probes)
    return alarming ? Activity::relearning : Activity::resting;

  const T forgotten = kForgetting<T> / static_cast<T>(sizes_.channels) * excess();
  T keep = wrong && fullness > 1 ? 1 - forgotten : 1;
  if (!ready() && moves == Moves::probes) keep = std::min(keep, kProbingMemory<T> / fullness);
  const T reach = ready() ? noise_.reach() : 0;
  predictor_.fade(keep, kFirmness<T> * reach * reach);
  admit(kClearSquare<T> / std::max(square, kClearSquare<T>), moves);
  return alarming ? Activity::relearning : Activity::learning;
}

template <class T>
void AutoLearner<T>::admit(T weight, Moves moves) {
  T* column = weighted_column();
  // Until the outputs have answered, an operator's feedback must go on explaining the moves.
  for (int i = 0; (ready() || moves == Moves::probes) && i < sizes_.outputs; ++i) {
    const T least = noise_.least(i) * (ready() ? 1 : kProbingBlur<T>);
    predictor_.blur(i, ready() ? noise_.lack(i) : least, kDrift<T> * least, column);
  }
  predictor_.add(column, weight);
  find_weakest();
  // The leverages add up to how far the fit can have moved.
  unfitted_ += leverage_;
  if (settled() && unfitted_ < kUnfitted<T>) return;
  unfitted_ = 0;
  predictor_.fit();
  refitted_ = true;
}

/// Also brings the staged column's prediction up to date.
template <class T>
void AutoLearner<T>::follow_gains(bool caused) {
  const int m = sizes_.inputs;
  const T* column = weighted_column();
  for (int output = 0; output < sizes_.outputs; ++output) {
    std::array<T, kMaxChannels + 1> effects_and_residual;
    for (int i = 0; i < m; ++i) effects_and_residual[i] = predictor_.effect(output, i, column);
    effects_and_residual[m] = residual(output);
    gains_.add(effects_and_residual.data(), variance(output));
  }
  refitted_ = gains_.revise(caused);
  if (refitted_) predict();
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
    unpredicted[i] /= gains_.factors()[i];
    direction[i] = weakest_[i] * gains_.factors()[i];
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
