#include "peddpc/detail/working_set.hpp"

#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// A unit normal closer than this to the members' span depends on them.
template <class T>
constexpr T kIndependence = sizeof(T) == sizeof(double) ? static_cast<T>(1e-11)
                                                        : static_cast<T>(1e-5);

/// A pass that leaves less of the squared length than this has cancelled too much to be orthogonal.
template <class T>
constexpr T kCleanPass = static_cast<T>(1) / 16;

}  // namespace

template <class T>
void WorkingSet<T>::clear(int dimension) {
  dimension_ = dimension;
  factor_.clear();
}

template <class T>
void WorkingSet<T>::wipe() {
  factor_.reset(0, 1);
}

template <class T>
bool WorkingSet<T>::orthogonalise(T* normal) {
  const int length = padded(dimension_);
  set_zero(coordinates_, size());

  for (int pass = 0; pass < 2; ++pass) {  // Twice is enough (Kahan, Parlett).
    set_zero(work_, size());
    kernels<T>().dot_rows({basis_, length, size(), length}, normal, work_);
    for (int i = 0; i < size(); ++i) {
      coordinates_[i] += work_[i];
      work_[i] /= -factor_.inverse_pivots()[i];
    }
    add_basis(work_, normal);
    left_ = dot(normal, normal, dimension_);
    if (left_ > kCleanPass<T>) break;
  }
  return size() < std::min(capacity_, dimension_) && left_ > kIndependence<T> * kIndependence<T>;
}

template <class T>
void WorkingSet<T>::dependence(T* weights) const {
  unmix(coordinates_, weights);
}

template <class T>
void WorkingSet<T>::add(const T* orthogonalised, T gap, T* x) {
  const int member = size();
  const int length = padded(dimension_);
  factor_.append(coordinates_, left_);
  const T inverse = factor_.inverse_pivots()[member];
  T* row = basis_ + member * length;
  for (int j = 0; j < length; ++j) row[j] = orthogonalised[j] * inverse;
  kernels<T>().add_rows({row, 0, 1, length}, &gap, x);
  step_[member] = gap * inverse;
}

template <class T>
void WorkingSet<T>::remove(int member) {
  const int length = padded(dimension_);
  const int count = size() - member;
  factor_.remove(member, work_, rotations_);
  kernels<T>().rotate_rows({basis_ + member * length, length, count, length}, rotations_);
  kernels<T>().rotate_rows({step_ + member, 1, count, 1}, rotations_);
}

template <class T>
void WorkingSet<T>::change_gaps(T* changes, T* x) {
  set_zero(changes + size(), padded(size()) - size());
  factor_.eliminate(changes, first_nonzero(changes, size()), size());
  add_basis(changes, x);
  for (int i = 0; i < size(); ++i) step_[i] += changes[i] * factor_.inverse_pivots()[i];
}

template <class T>
void WorkingSet<T>::add_step(T* x) {
  for (int i = 0; i < size(); ++i) work_[i] = step_[i] / factor_.inverse_pivots()[i];
  add_basis(work_, x);
}

template <class T>
void WorkingSet<T>::multipliers(T* weights) const {
  unmix(step_, weights);
}

template <class T>
T WorkingSet<T>::cost() const {
  T sum = 0;
  for (int i = 0; i < size(); ++i) sum += step_[i] * (step_[i] / factor_.inverse_pivots()[i]);
  return sum;
}

template <class T>
void WorkingSet<T>::add_basis(const T* weights, T* x) const {
  const int length = padded(dimension_);
  kernels<T>().add_rows({basis_, length, size(), length}, weights, x);
}

template <class T>
void WorkingSet<T>::unmix(const T* coordinates, T* weights) const {
  copy(coordinates, size(), weights);
  set_zero(weights + size(), padded(size()) - size());
  factor_.back_substitute(weights);
}

template class WorkingSet<double>;
template class WorkingSet<float>;

}  // namespace peddpc::detail
