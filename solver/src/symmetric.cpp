#include "peddpc/detail/symmetric.hpp"

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Symmetric<T>::mirror(int i) {
  if constexpr (!kPacked) {
    for (int j = 0; j < i; ++j) row(j)[i] = row(i)[j];
  }
}

template <class T>
T Symmetric<T>::trace() const {
  T sum = 0;
  for (int i = 0; i < size_; ++i) sum += row(i)[i];
  return sum;
}

template <class T>
void Symmetric<T>::clear() {
  for (int i = 0; i < size_; ++i) set_zero(row(i), length(i));
}

template <class T>
void Symmetric<T>::multiply_by(T factor) {
  scale(entries_, start(size_), factor);
}

template <class T>
void Symmetric<T>::add_products(T factor, const Rows<const T>& a, const Rows<const T>& b) {
  if constexpr (kPacked) {
    for (int i = 0; i < size_; ++i) {
      std::array<T, kMostRows> weights;
      for (int k = 0; k < a.count; ++k) weights[k] = factor * a[k][i];
      add_rows<T>({b.first, b.stride, b.count, length(i)}, weights.data(), row(i));
    }
  } else {
    for (int k = 0; k < a.count; ++k)
      kernels<T>().add_outer({entries_, padded(size_), size_, padded(size_)}, factor, a[k], b[k]);
  }
}

template <class T>
void Symmetric<T>::add_product(const T* x, T* y) const {
  if constexpr (kPacked) {
    kernels<T>().add_packed_product(entries_, size_, x, y);
  } else {
    add_rows<T>({entries_, padded(size_), size_, padded(size_)}, x, y);
  }
}

template class Symmetric<double>;
template class Symmetric<float>;

}  // namespace peddpc::detail
