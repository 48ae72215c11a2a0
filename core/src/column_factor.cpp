#include "peddpc/detail/column_factor.hpp"

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void ColumnFactor<T>::clear(T /*magnitude*/) {
  factor_.reset(0);
  set_zero(normals_, sizes_.qp_dimension * padded(sizes_.qp_rows));
  // Each entry of s moves one planned output, whatever the data.
  for (int i = sizes_.columns; i < sizes_.qp_dimension; ++i) {
    set_zero(rows(), sizes_.planned_rows);
    rows()[sizes_.planned_inputs + i - sizes_.columns] = 1;
    limit_changes(rows(), entries(i));
  }
}

template <class T>
void ColumnFactor<T>::slide(const Change& change) {
  if (change.leaving != kNoColumn) drop_first();
  if (change.entering != kNoColumn) append(change.entering);
}

template <class T>
void ColumnFactor<T>::drop_first() {
  const int width = padded(sizes_.qp_rows);
  const int last = factor_.size() - 1;
  T* rotations = scratch_;
  factor_.drop_first(work_, rotations);

  // The rotations are for the rows of U. Those of the normals are longer by D^½.
  const T* inverse_pivots = factor_.inverse_pivots();
  const T first_root = roots_[0];
  const T first_length = 1 / first_root;
  for (int i = 0; i < last; ++i) {
    T* rotation = rotations + 3 * i;
    roots_[i] = std::sqrt(inverse_pivots[i]);
    const T length = 1 / roots_[i];
    rotation[0] *= roots_[i + 1] * first_length;
    rotation[1] *= roots_[i + 1] * length;
    rotation[2] *= first_root * length;
  }

  kernels<T>().rotate_rows({normals_, width, last + 1, width}, rotations);
  set_zero(entries(last), width);
}

template <class T>
void ColumnFactor<T>::append(int place) {
  const int last = factor_.size();
  const int width = padded(sizes_.qp_rows);

  // The new column's products with all of them, itself included.
  window_.read(place, column());
  formulation_.rows(column(), rows());
  formulation_.spread(nullptr, rows() + sizes_.equality_rows, nullptr, column());
  window_.correlate(column(), work_);
  const T energy = work_[last];
  set_zero(work_ + last, padded(last) - last);  // While rebuilding, later columns are there too.
  factor_.eliminate(work_);

  // Where λα would drown in the products' rounding, the matrix would be indefinite and every later
  // column would blow up. Such a column gets a larger ridge. No pivot is below its ridge.
  const T rounding = 4 * kEpsilon<T> * std::sqrt(static_cast<T>(sizes_.columns)) * energy;
  const T ridge = std::max(formulation_.weights().lambda_alpha, rounding);
  factor_.append_eliminated(work_, energy + ridge, ridge);
  roots_[last] = std::sqrt(factor_.inverse_pivots()[last]);

  // One more step of the forward substitution that the normals are the result of.
  T* normals = entries(last);
  copy(rows(), sizes_.equality_rows, normals);
  limit_changes(rows() + sizes_.first_planned_row, normals);
  for (int i = 0; i < last; ++i) work_[i] /= -roots_[i];
  add_rows<T>({normals_, width, last, width}, work_, normals);
  scale(normals, sizes_.qp_rows, roots_[last]);
}

template <class T>
void ColumnFactor<T>::limit_changes(const T* distances, T* values) const {
  formulation_.plan_change(distances, plan());
  limits_.values(plan(), values + sizes_.equality_rows);
}

template <class T>
T ColumnFactor<T>::prepare(T* centre, bool excluding) {
  const int count = factor_.size();
  const T* targets = formulation_.targets();
  formulation_.spread(nullptr, targets + sizes_.equality_rows, nullptr, column());
  window_.correlate(column(), centre);
  factor_.eliminate(centre);
  multiply(centre, count, roots_);
  set_zero(centre + count, padded(sizes_.qp_dimension) - count);

  // At x = 0 the B rows are zero.
  for (int i = 0; i < sizes_.planned_rows; ++i) rows()[i] = -targets[sizes_.first_planned_row + i];
  formulation_.plan(rows(), plan());
  limits_.values(plan(), offsets_ + sizes_.equality_rows);

  // The plane is new on each tick, so its row cannot ride along. The first input's rows do.
  const Rows<T> normals{normals_, padded(sizes_.qp_rows)};
  for (int i = 0; excluding && i < count; ++i) {
    T sum = 0;
    for (int j = 0; j < sizes_.inputs; ++j)
      sum += limits_.plane_normal()[j] * normals[i][sizes_.equality_rows + j];
    normals[i][sizes_.exclusion_row] = sum;
  }

  set_zero(rows(), padded(sizes_.cost_rows));
  copy(targets + sizes_.equality_rows, sizes_.cost_rows, rows());
  return dot(rows(), rows(), sizes_.cost_rows) - dot(centre, centre, count);
}

template <class T>
T ColumnFactor<T>::condition() const {
  return largest_over_least(factor_.inverse_pivots(), factor_.size());
}

template <class T>
void ColumnFactor<T>::evaluate(const T* x, int rows, T* values) {
  copy(offsets_, padded(rows), values);
  add_rows<T>({normals_, padded(sizes_.qp_rows), sizes_.qp_dimension, padded(rows)}, x, values);
}

template <class T>
void ColumnFactor<T>::add_normals(T* weights, T* x) {
  int length = sizes_.qp_rows;  // Mostly only the equalities have a weight.
  while (length > 0 && weights[length - 1] == 0) --length;
  kernels<T>().dot_rows({normals_, padded(sizes_.qp_rows), sizes_.qp_dimension, length}, weights,
                        x);
}

template <class T>
void ColumnFactor<T>::normals(Span<const int> rows, int first, const Rows<T>& out) {
  // In stretches of consecutive rows, which are long when there are many.
  for (int k = 0, length = 0; k < rows.size(); k += length) {
    length = 1;
    while (k + length < rows.size() && rows[k + length] == rows[k] + length) ++length;
    kernels<T>().copy_rows({entries(first) + rows[k], padded(sizes_.qp_rows), out.count, length},
                           out.first + k, out.stride);
  }
}

template <class T>
void ColumnFactor<T>::trajectory(const T* x, MatrixSpan<T> inputs, MatrixSpan<T> outputs) {
  const int count = factor_.size();
  for (int i = 0; i < count; ++i) work_[i] = x[i] * roots_[i];
  set_zero(work_ + count, padded(count) - count);
  factor_.back_substitute(work_);
  window_.combine(work_, rows(), column());

  formulation_.rows(column(), rows());
  T* distances = rows() + sizes_.first_planned_row;
  const T* targets = formulation_.targets() + sizes_.first_planned_row;
  for (int i = 0; i < sizes_.planned_rows; ++i) distances[i] -= targets[i];
  for (int i = sizes_.columns; i < sizes_.qp_dimension; ++i) {
    distances[sizes_.planned_inputs + i - sizes_.columns] += x[i];
  }
  formulation_.plan(distances, plan());
  formulation_.trajectory(plan(), column(), inputs, outputs);
}

template class ColumnFactor<double>;
template class ColumnFactor<float>;

}  // namespace peddpc::detail
