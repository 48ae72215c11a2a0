#include "peddpc/detail/column_factor.hpp"

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void ColumnFactor<T>::clear(T /*magnitude*/) {
  factor_.reset(0, 1);
}

template <class T>
void ColumnFactor<T>::slide(const Change& change) {
  if (change.leaving != kNoColumn) drop_first();
  if (change.entering != kNoColumn) append(change.entering);
}

template <class T>
void ColumnFactor<T>::drop_first() {
  const int width = padded(sizes_.equality_rows);
  const int count = factor_.size();
  factor_.remove(0, work_, rotations_);
  kernels<T>().rotate_rows({equalities_, width, count, width}, rotations_);
}

template <class T>
void ColumnFactor<T>::append(int column) {
  const int last = factor_.size();
  const int width = padded(sizes_.equality_rows);

  // The new column's products with all of them, itself included.
  window_.read(column, column_);
  formulation_.rows(column_, rows_);
  formulation_.spread(nullptr, rows_ + sizes_.equality_rows, nullptr, column_);
  window_.correlate(column_, work_);
  const T diagonal = work_[last] + formulation_.lambda_alpha();
  set_zero(work_ + last, padded(last) - last);  // While rebuilding, later columns are there too.
  factor_.eliminate(work_);

  T* equalities = equalities_ + last * width;
  set_zero(equalities, width);
  kernels<T>().add_rows({equalities_, width, last, width}, work_, equalities);

  // The pivot is at least λα. Where that drowns in the diagonal's rounding, a pivot below the
  // rounding would blow up every later column.
  const T floor = std::max(formulation_.lambda_alpha(), 16 * kEpsilon<T> * diagonal);
  factor_.append_eliminated(work_, diagonal, floor);
  const T inverse = factor_.inverse_pivots()[last];
  for (int i = 0; i < sizes_.equality_rows; ++i)
    equalities[i] = (rows_[i] - equalities[i]) * inverse;
}

template <class T>
T ColumnFactor<T>::prepare(T* centre) {
  for (int i = 0; i < factor_.size(); ++i) roots_[i] = std::sqrt(factor_.inverse_pivots()[i]);
  const T* targets = formulation_.targets() + sizes_.equality_rows;
  formulation_.spread(nullptr, targets, nullptr, column_);
  transform(centre);

  set_zero(rows_, padded(sizes_.cost_rows));
  copy(targets, sizes_.cost_rows, rows_);
  return dot(rows_, rows_, sizes_.cost_rows) - dot(centre, centre, factor_.size());
}

template <class T>
T ColumnFactor<T>::condition() const {
  return largest_over_least(factor_.inverse_pivots(), factor_.size());
}

template <class T>
void ColumnFactor<T>::equality_normal(int row, T* normal) const {
  const int width = padded(sizes_.equality_rows);
  const int count = factor_.size();
  for (int i = 0; i < count; ++i) normal[i] = equalities_[i * width + row] / roots_[i];
  set_zero(normal + count, padded(sizes_.qp_dimension) - count);
}

template <class T>
T ColumnFactor<T>::pull_back(const T* on_distances, T* normal) {
  formulation_.spread(nullptr, nullptr, on_distances, column_);
  transform(normal);
  copy(on_distances + sizes_.planned_inputs, sizes_.planned_outputs, normal + sizes_.columns);

  const T* targets = formulation_.targets() + sizes_.first_planned_row;
  T constant = 0;
  for (int i = 0; i < sizes_.planned_rows; ++i) {
    if (on_distances[i] != 0) constant -= on_distances[i] * targets[i];
  }
  return constant;
}

template <class T>
void ColumnFactor<T>::distances(const T* x, T* distances) {
  combine(x, sizes_.input_ticks, sizes_.planned_output_ticks);
  formulation_.planned_rows(column_, distances);
  const T* targets = formulation_.targets() + sizes_.first_planned_row;
  for (int i = 0; i < sizes_.planned_rows; ++i) distances[i] -= targets[i];
  for (int i = 0; i < sizes_.planned_outputs; ++i) {
    distances[sizes_.planned_inputs + i] += x[sizes_.columns + i];
  }
}

template <class T>
T* ColumnFactor<T>::column(const T* x) {
  combine(x, sizes_.horizon, sizes_.horizon);
  return column_;
}

/// From the linear function of a column in column_ to the same function of x.
template <class T>
void ColumnFactor<T>::transform(T* out) {
  const int count = factor_.size();
  window_.correlate(column_, out);
  factor_.eliminate(out);
  multiply(out, count, roots_);
  set_zero(out + count, padded(sizes_.qp_dimension) - count);
}

/// column_ ← Hα.
template <class T>
void ColumnFactor<T>::combine(const T* x, int input_ticks, int output_ticks) {
  const int count = factor_.size();
  for (int i = 0; i < count; ++i) work_[i] = x[i] * roots_[i];
  set_zero(work_ + count, padded(count) - count);
  factor_.back_substitute(work_);
  window_.combine(work_, input_ticks, output_ticks, column_);
}

template class ColumnFactor<double>;
template class ColumnFactor<float>;

}  // namespace peddpc::detail
