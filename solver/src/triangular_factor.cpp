#include "peddpc/detail/triangular_factor.hpp"

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void TriangularFactor<T>::clear() {
  for (int i = 0; i < size(); ++i) set_zero(triangle_.row(i) + i, size() - i);
  triangle_.size = 0;
}

template <class T>
void TriangularFactor<T>::reset(int size, T ridge) {
  set_zero(triangle_.entries, Triangle<T>::entry_count(triangle_.width));
  std::fill_n(triangle_.inverse_pivots, size, 1 / ridge);
  triangle_.size = size;
}

template <class T>
void TriangularFactor<T>::append(const T* column, T pivot) {
  const int last = triangle_.size++;
  for (int i = 0; i < last; ++i) triangle_.row(i)[last] = column[i];
  triangle_.inverse_pivots[last] = 1 / pivot;
}

template <class T>
T TriangularFactor<T>::append_eliminated(T* eliminated, T diagonal, T floor) {
  T explained = 0;
  for (int i = 0; i < size(); ++i) {
    const T entry = eliminated[i] * triangle_.inverse_pivots[i];
    explained += entry * eliminated[i];
    eliminated[i] = entry;
  }
  const T pivot = diagonal - explained;
  append(eliminated, std::max(pivot, floor));
  return pivot;
}

// Without its column, the removed row is one more row of data for the rows below it: an update.
template <class T>
void TriangularFactor<T>::remove(int index, T* work, T* rotations) {
  const int last = --triangle_.size;
  copy(triangle_.row(index) + index + 1, last - index, work + index);
  set_zero(work + last, padded(last) - last);
  for (int i = 0; i < index; ++i) {
    T* row = triangle_.row(i);
    copy(row + index + 1, last - index, row + index);
  }
  kernels<T>().remove(triangle_, index, work, rotations);
  for (int i = 0; i < last; ++i) triangle_.row(i)[last] = 0;
}

template <class T>
void TriangularFactor<T>::update(T* x) {
  kernels<T>().update(triangle_, x);
}

template <class T>
bool TriangularFactor<T>::downdate(T* x) {
  return kernels<T>().downdate(triangle_, x);
}

template <class T>
bool TriangularFactor<T>::replace(T* entering, T* leaving) {
  return kernels<T>().replace(triangle_, entering, leaving);
}

template <class T>
void TriangularFactor<T>::eliminate(T* x, int first, int last) const {
  kernels<T>().eliminate(triangle_, x, first, last);
}

template <class T>
void TriangularFactor<T>::eliminate_pair(T* x, T* y) const {
  kernels<T>().eliminate_pair(triangle_, x, y);
}

template <class T>
void TriangularFactor<T>::back_substitute(T* x) const {
  kernels<T>().back_substitute(triangle_, x);
}

template <class T>
void TriangularFactor<T>::add_transposed_product(const T* x, int first, T* y) const {
  kernels<T>().add_transposed_product(triangle_, x, first, y);
}

template class TriangularFactor<double>;
template class TriangularFactor<float>;

}  // namespace peddpc::detail
