#include "peddpc/detail/reference.hpp"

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
void Reference<T>::advance() {
  elapsed_ = std::min(elapsed_ + 1, sizes_.horizon);
}

template <class T>
MatrixSpan<const T> Reference<T>::left(const T* columns, int channels, int count) const {
  const int first = std::max(std::min(elapsed_, count - 1), 0);
  return {columns + first * channels, channels, count - first};
}

template class Reference<double>;
template class Reference<float>;

}  // namespace peddpc::detail
