#include "peddpc/detail/gram.hpp"

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Gram<T>::clear() {
  set_zero(entries_, row_start(size_));
  next_ = 0;
  whole_ = size_ > 0;
}

template <class T>
void Gram<T>::lose() {
  next_ = 0;
  whole_ = false;
}

template <class T>
void Gram<T>::exchange(const Rows<const T>& change, T weight) {
  kernels<T>().add_squares({change.first, change.stride, 2, known()}, weight, entries_);
}

template <class T>
void Gram<T>::renew(const Rows<const T>& normals) {
  for (int left = whole_ ? 1 : kCatchUp * kPace; left > 0; --left) {
    if (const int i = next_ / kPace; next_ % kPace == 0) {
      set_zero(row(i), padded(i + 1));
      kernels<T>().add_rows({normals.first, normals.stride, normals.count, padded(i + 1)},
                            normals.first + i, static_cast<int>(normals.stride), row(i));
    }
    if (++next_ < kPace * (size_ - 1)) continue;
    next_ = 0;
    whole_ = true;
  }
}

template <class T>
void Gram<T>::products(int i, Span<const int> others, T gain, T* out) const {
  const int own = row_start(i);
  for (const int j : others) *out++ = gain * entries_[j > i ? row_start(j) + i : own + j];
}

template <class T>
void Gram<T>::combine(int first, Span<const T> weights) {
  T* last = row(size_ - 1);
  for (int j = 0; j < size_; ++j) {  // The diagonal comes last, from the entries before it.
    T sum = 0;
    for (int i = 0; i < weights.size(); ++i) sum += weights[i] * at(first + i, j);
    last[j] = sum;
  }
}

template class Gram<double>;
template class Gram<float>;

}  // namespace peddpc::detail
