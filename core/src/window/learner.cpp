#include "peddpc/detail/window/learner.hpp"

#include "peddpc/detail/window/column_factor.hpp"
#include "peddpc/detail/window/row_factor.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Learner<T>::forget(T magnitude) {
  magnitude_ = magnitude;
  window_.clear();
  factor_->clear(magnitude);
  excitation_.clear(magnitude);
}

template <class T>
void Learner<T>::learn(const T* sample, const T* previous, bool assess) {
  if (sizes_.incremental && previous == nullptr) return;
  units_.scale(sample, previous, sizes_.channels, scaled_);
  const Slide slide = window_.push(scaled_);
  factor_->slide(slide.data);
  excitation_.slide(slide.excitation, assess);
}

template <class T>
void Learner<T>::refactor() {
  const auto replay = [this](const typename Window<T>::Queue& queue, const auto& enter) {
    for (int i = 0, column = queue.oldest; i < queue.count; ++i) {
      if (i > 0) column = window_.next(queue, column);
      enter(Change{column});
    }
  };
  const bool exciting = excitation_.exciting();
  factor_->clear(magnitude_);
  excitation_.clear(magnitude_);
  replay(window_.data(), [this](const Change& change) { factor_->slide(change); });
  replay(window_.excitation(), [this](const Change& change) { excitation_.slide(change, false); });
  excitation_.assume(exciting);
}

template <class T>
T Learner<T>::appraise(MatrixSpan<const T> inputs) {
  T magnitude = 0;
  for (int k = inputs.cols() - sizes_.stored_window; k < inputs.cols(); ++k) {
    units_.scale(inputs.col(k).data(), inputs.col(std::max(k - 1, 0)).data(), sizes_.inputs,
                 scaled_);
    magnitude = std::max(magnitude, largest_magnitude(scaled_, sizes_.inputs));
  }
  return magnitude > 0 && excitation_.exciting(inputs, magnitude) ? magnitude : 0;
}

template <class T>
void Learner<T>::trajectory(const T* x, MatrixSpan<T> inputs, MatrixSpan<T> outputs) {
  if (sizes_.by_rows) {
    static_cast<RowFactor<T>*>(factor_)->trajectory(x, inputs, outputs);
  } else {
    static_cast<ColumnFactor<T>*>(factor_)->trajectory(x, inputs, outputs);
  }
}

template class Learner<double>;
template class Learner<float>;

}  // namespace peddpc::detail
