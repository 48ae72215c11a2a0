#include "peddpc/detail/auto/estimate/batch.hpp"

#include "auto/start_constants.hpp"
#include "signals/usable.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

/// Takes a column in place of the one before, and returns whether it is good.
template <class T>
bool Batch<T>::read(Matrix inputs, Matrix measured, int column, Sample& sample) const {
  const int m = sizes_.inputs;
  const T* applied = inputs.col(column).data();
  bool good = each_usable(applied, m);
  if (good) copy(applied, m, sample.data());
  for (int i = 0; i < sizes_.measured; ++i) {
    const T value = measured.col(column)[i];
    good = good && supervisor_->credible(i, value);
    if (good) sample[m + i] = supervisor_->unwrap(i, value, sample[m + i]);
  }
  return good;
}

/// Calls `visit(column)` for each complete column that does not hold a gap or an outlier. The
/// strides are counted back from the recording's end.
template <class T>
template <class Visit>
void Batch<T>::for_each_column(Matrix inputs, Matrix measured, int stride, History<T>& history,
                               const Visit& visit) {
  averager_.restart(stride);
  history.restart();
  Sample sample{};
  for (int k = inputs.cols() % stride; k < inputs.cols(); ++k) {
    if (!averager_.add(sample.data(), read(inputs, measured, k, sample))) continue;

    const auto [means, quality] = averager_.tick();
    if (quality == Quality::measured) history.stage(means);
    if (quality != Quality::measured || (history.sound() && holds_outlier(history.column()))) {
      history.restart();
      continue;
    }
    if (history.sound()) visit(history.column());
    history.advance(means);
  }
}

template <class T>
bool Batch<T>::holds_outlier(const T* column) const {
  for (int i = 0; i < sizes_.outputs; ++i) {
    const T residual = column[sizes_.regressors + i] - predictor_.predict(i, column);
    if (std::abs(residual) > limits_[i]) return true;
  }
  return false;
}

/// A controller that computes each input from the output of the same row makes the output seem to
/// follow the input at once. The input's jumps at a new setpoint give that away, as the output does
/// not share them.
template <class T>
bool Batch<T>::feedthrough_is_false(Matrix inputs, Matrix measured, int stride) {
  if (predictor_.feedthrough() < kClearSquare<T>) return false;
  int votes = 0;
  for_each_column(inputs, measured, stride, history_, [&](const T* column) {
    copy(column, padded(sizes_.column), work_);
    votes += predictor_.against_feedthrough(work_);
  });
  return votes > 0;
}

template <class T>
Error Batch<T>::fit(Matrix inputs, Matrix measured, int stride) {
  predictor_.clear();
  std::fill_n(limits_, sizes_.outputs, kInfinity<T>);
  bool same_row_feedback = false;
  bool answered = false;
  noise_.clear();
  for (int pass = 0; pass < kPasses; ++pass) {
    const bool last = pass + 1 == kPasses;
    predictor_.recount();
    for_each_column(inputs, measured, stride, history_, [&](const T* column) {
      copy(column, padded(sizes_.column), work_);
      for (int i = 0; i < sizes_.outputs; ++i) {
        if (pass + 2 == kPasses) noise_.note(i, history_.change(i), true);
        if (last) predictor_.blur(i, noise_.least(i), kDrift<T> * noise_.least(i), work_);
      }
      predictor_.add(work_, 1);
    });
    if (predictor_.fullness() < kEnoughColumns) {
      return PEDDPC_REFUSE("inputs",
                           "must be longer: it takes 2 * channels * (order + 2) strides, not "
                           "counting order + 1 after the start and after each gap");
    }
    if (pass == 0) same_row_feedback = feedthrough_is_false(inputs, measured, stride);
    if (same_row_feedback) predictor_.drop_feedthrough();
    predictor_.fit();
    if (!last) answered = predictor_.answer() >= 1;  // Blurred feedback would seem to be fresh.
    for (int i = 0; !last && i < sizes_.outputs; ++i) {
      noise_.set(i, predictor_.residual_variance(i));
      limits_[i] = std::max(kOutlier<T> * std::sqrt(noise_.seen(i)), kLeastOutlier<T>);
    }
  }
  if (!answered) {
    return PEDDPC_REFUSE("measured",
                         "must answer the inputs within order strides: move each input or the "
                         "setpoints more, leave stride unset if the plant is slow or has a long "
                         "dead time, and check the channels");
  }
  return {};
}

/// Surveys the recording as if it were watching. The stride of the last sure model comes first,
/// then 1, and then that of any model.
template <class T>
std::array<int, 3> Batch<T>::strides_to_try(Matrix inputs, Matrix measured) {
  std::array<int, 3> strides{1, 1, 1};
  const int most = inputs.cols() / (kLoadedColumns * sizes_.regressors + sizes_.lags);
  Sample sample{};
  bool found = false;
  survey_.clear();
  for (int k = 0; most > 1 && k < inputs.cols(); ++k) {
    survey_.drop_if_quiet();
    survey_.add(sample.data(), read(inputs, measured, k, sample));
    // A long rest ends in short, quiet records, and those are the dearest to search.
    if (found && (survey_.idle() || survey_.quiet())) continue;
    survey_.search(kOpeningEffort);
    const Finding finding = survey_.finding();
    if (finding == Finding::none) continue;
    survey_.take_finding();
    found = true;
    if (finding == Finding::doubt) continue;
    strides[2] = std::min(survey_.stride(), most);
    if (finding == Finding::model && survey_.sure_stride() > 0)
      strides[0] = std::min(survey_.sure_stride(), most);
  }
  if (strides[0] > 1 && !fit(inputs, measured, 1))
    strides[0] = std::min(strides[0], predictor_.longest_stride());
  return strides;
}

template <class T>
Error Batch<T>::teach(Matrix inputs, Matrix measured, int& stride, const Actuator<T>& actuator,
                      AutoLearner<T>& learner) {
  std::array strides{stride, stride, stride};
  if (stride == 0) {
    strides = strides_to_try(inputs, measured);
    for (int& tried : strides) tried = actuator.fitting(tried);
  }
  stride = strides[0];
  Error error = fit(inputs, measured, stride);
  for (std::size_t i = 1; error && i < strides.size(); ++i) {
    if (strides[i] == stride) continue;
    stride = strides[i];
    error = fit(inputs, measured, stride);
  }
  if (error) return error;

  learner.adopt(predictor_, noise_);
  for_each_column(inputs, measured, stride, learner.history(), [](const T* /*column*/) {});
  return {};
}

template class Batch<double>;
template class Batch<float>;

}  // namespace peddpc::detail
