#include "peddpc/detail/triangular_factor.hpp"

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void TriangularFactor<T>::clear() {
  for (int i = 0; i < size(); ++i) set_zero(triangle_.row(i) + i + 1, size() - i - 1);
  triangle_.size = 0;
}

template <class T>
T* TriangularFactor<T>::reset(int size) {
  set_zero(triangle_.entries, Triangle<T>::entry_count(triangle_.width));
  return resize(size);
}

template <class T>
void TriangularFactor<T>::start(const T* x) {
  const int count = size();
  T level = 1;
  for (int i = 0; i < count; ++i) {
    const T take = rotate(x[i], triangle_.inverse_pivots[i], level).take;
    T* row = triangle_.row(i);
    for (int j = i + 1; j < count; ++j) row[j] = take * x[j];
  }
}

template <class T>
T TriangularFactor<T>::append_eliminated(T* eliminated, T diagonal, T floor) {
  const int last = triangle_.size++;
  T explained = 0;
  for (int i = 0; i < last; ++i) {
    const T entry = eliminated[i] * triangle_.inverse_pivots[i];
    explained += entry * eliminated[i];
    triangle_.row(i)[last] = eliminated[i] = entry;
  }
  const T pivot = diagonal - explained;
  triangle_.inverse_pivots[last] = 1 / std::max(pivot, floor);
  return pivot;
}

// Without its column, the first row is one more row of data for the rows below it: an update.
template <class T>
void TriangularFactor<T>::drop_first(T* work, T* rotations) {
  const int last = --triangle_.size;
  copy(triangle_.row(0) + 1, last, work);
  set_zero(work + last, padded(last) - last);
  kernels<T>().drop_first(triangle_, work, rotations);
}

template <class T>
void TriangularFactor<T>::multiply(T* x, int first) const {
  for (int j = first + 1; j < size(); ++j) {
    if (x[j] == 0) continue;
    for (int i = first; i < j; ++i) x[i] += entry(i, j) * x[j];
  }
}

template <class T>
void TriangularFactor<T>::update(T* x) {
  kernels<T>().update(triangle_, x);
}

template <class T>
void TriangularFactor<T>::replace(T* entering, T* leaving) {
  kernels<T>().replace(triangle_, entering, leaving);
}

template <class T>
void TriangularFactor<T>::eliminate(T* x, int first, int last) const {
  kernels<T>().eliminate(triangle_, x, first, last);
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
