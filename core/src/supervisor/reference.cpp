#include "peddpc/detail/supervisor/reference.hpp"

#include "signals/period.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Reference<T>::set(MatrixSpan<const T> inputs, MatrixSpan<const T> outputs) {
  input_count_ = sizes_.incremental ? 0 : inputs.cols();
  output_count_ = outputs.cols();
  elapsed_ = 0;
  for (int k = 0; k < input_count_; ++k) {
    copy(inputs.col(k).data(), sizes_.inputs, inputs_ + k * sizes_.inputs);
  }
  for (int k = 0; k < output_count_; ++k) {
    copy(outputs.col(k).data(), sizes_.outputs, outputs_ + k * sizes_.outputs);
  }
}

template <class T>
int Reference<T>::set_sparse(MatrixSpan<const T> outputs, int first, int stride) {
  const int last = outputs.cols() - 1;
  input_count_ = output_count_ = elapsed_ = 0;
  for (int k = first - stride; output_count_ == 0 || k < last;) {
    k = std::min(k + stride, last);
    copy(outputs.col(k).data(), sizes_.outputs, outputs_ + output_count_++ * sizes_.outputs);
  }
  return first + (output_count_ - 1) * stride - last;
}

template <class T>
void Reference<T>::respace(int from, int to) {
  const int p = sizes_.outputs;
  const int last = outputs().cols() - 1;
  if (last < 0) return;
  copy(outputs().col(0).data(), (last + 1) * p, outputs_);
  elapsed_ = 0;
  output_count_ = std::min((last * from + to - 1) / to, sizes_.horizon) + 1;
  // In the order in which no column is written before it has been read.
  for (int i = 0; i < output_count_; ++i) {
    const int k = to > from ? i : output_count_ - 1 - i;
    const int source = k + 1 == output_count_ ? last : k * to / from;
    copy(outputs_ + source * p, p, outputs_ + k * p);
  }
}

template <class T>
void Reference<T>::unwrap(const T* periods) {
  const int p = sizes_.outputs;
  for (int i = p; i < output_count_ * p; ++i) {
    outputs_[i] += turns_towards(outputs_[i - p], outputs_[i], periods[i % p]);
  }
}

template <class T>
void Reference<T>::advance(int ticks) {
  elapsed_ += std::min(ticks, sizes_.horizon - elapsed_);
}

template class Reference<double>;
template class Reference<float>;

}  // namespace peddpc::detail
