#include "peddpc/detail/auto/estimate/batch.hpp"

#include "auto/constants.hpp"
#include "signals/usable.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

/// Calls `visit(column)` for each complete column that does not hold a gap or an outlier. The
/// strides are counted back from the recording's end.
template <class T>
template <class Visit>
void Batch<T>::for_each_column(Matrix inputs, Matrix measured, int stride, History<T>& history,
                               const Visit& visit) {
  const int m = sizes_.inputs;
  averager_.restart(stride);
  history.restart();
  set_zero(sample_, sizes_.channels);
  for (int k = inputs.cols() % stride; k < inputs.cols(); ++k) {
    copy(inputs.col(k).data(), m, sample_);
    bool good = std::all_of(sample_, sample_ + m, usable<T>);
    for (int i = 0; i < sizes_.measured; ++i) {
      const T value = measured.col(k)[i];
      good = good && supervisor_.credible(i, value);
      if (good) sample_[m + i] = supervisor_.unwrap(i, value, sample_[m + i]);
    }
    if (!averager_.add(sample_, good)) continue;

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
  if (predictor_.feedthrough() < kClearFeedthrough<T>) return false;
  int votes = 0;
  for_each_column(inputs, measured, stride, history_, [&](const T* column) {
    copy(column, padded(sizes_.column), work_);
    votes += predictor_.against_feedthrough(work_);
  });
  return votes > 0;
}

template <class T>
Error Batch<T>::teach(Matrix inputs, Matrix measured, int stride, AutoLearner<T>& learner) {
  predictor_.clear();
  std::fill_n(limits_, sizes_.outputs, kInfinity<T>);
  bool same_row_feedback = false;
  for (int pass = 0; pass < kPasses; ++pass) {
    predictor_.recount(pass == 0 ? 1 : kLaterRidge<T>);
    for_each_column(inputs, measured, stride, history_, [this](const T* column) {
      copy(column, padded(sizes_.column), work_);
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
    for (int i = 0; i < sizes_.outputs; ++i) {
      limits_[i] =
          std::max(kOutlier<T> * std::sqrt(predictor_.residual_variance(i)), kLeastOutlier<T>);
    }
  }
  if (!(predictor_.answer() >= 1)) {
    return PEDDPC_REFUSE("measured",
                         "must answer the inputs within order strides: move each input or the "
                         "setpoints more, raise stride if the plant is slow or has a long dead "
                         "time, and check the channels");
  }

  learner.noise().clear();
  learner.adopt(predictor_);
  for_each_column(inputs, measured, stride, learner.history(), [&](const T* column) {
    for (int i = 0; i < sizes_.outputs; ++i) learner.noise().note(i, column[sizes_.regressors + i]);
  });
  learner.approve();
  return {};
}

template class Batch<double>;
template class Batch<float>;

}  // namespace peddpc::detail
