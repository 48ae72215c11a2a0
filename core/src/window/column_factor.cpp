#include "peddpc/detail/window/column_factor.hpp"

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void ColumnFactor<T>::clear(T /*magnitude*/) {
  factor_.reset(0);
  set_zero(normals_, sizes_.qp_dimension * padded(sizes_.qp_rows));
  gram_.clear();
  // Each entry of s moves one planned output, whatever the data.
  for (int i = sizes_.columns; i < sizes_.qp_dimension; ++i) {
    set_zero(rows_, sizes_.planned_rows);
    rows_[sizes_.planned_inputs + i - sizes_.columns] = 1;
    limit_changes(rows_, entries(i));
    gram_.exchange({entries(i)}, 0);
  }
}

template <class T>
void ColumnFactor<T>::slide(const Change& change) {
  const bool leaving = change.leaving != kNoColumn;
  const bool entering = change.entering != kNoColumn;
  if (!leaving && !entering) return;
  const T rest_weight = leaving ? drop_first() : 0;
  const int last = factor_.size();
  if (entering) {
    append(change.entering);
  } else {
    set_zero(work_, last);
  }

  // The normals follow. Their new entry is one more step of the forward substitution that they are
  // the result of, and shares the sweep's pass over them.
  const int width = padded(sizes_.qp_rows);
  T* changes = column_;  // Free by now: for the entries that come, and then those that go.
  set_zero(changes, 2 * width);
  if (leaving) {
    kernels<T>().rotate_rows({normals_, width, last + 1, width}, rotations_, work_,
                             changes + width);
  } else {
    add_rows<T>({normals_, width, last, width}, work_, entries(last));
  }
  if (entering) {
    copy(rows_, sizes_.equality_rows, changes);
    limit_changes(rows_ + sizes_.first_planned_row, changes);
    T* normals = entries(last);
    const T root = roots_[last];
    for (int i = 0; i < sizes_.qp_rows; ++i)
      normals[i] = changes[i] = (changes[i] - normals[i]) * root;
  }
  gram_.exchange({changes, width}, -rest_weight);
}

/// Returns the weight of what the rotations leave of the first row.
template <class T>
T ColumnFactor<T>::drop_first() {
  factor_.drop_first(work_, rotations_);

  // The rotations are for the rows of U. Those of the normals are longer by D^½.
  const int last = factor_.size();
  const T* inverse_pivots = factor_.inverse_pivots();
  const T first_root = roots_[0];
  const T first_length = 1 / first_root;
  T* roots = work_;                                                        // Free by now.
  for (int i = 0; i < last; ++i) roots[i] = std::sqrt(inverse_pivots[i]);  // Alone, it vectorises.
  T rest_weight = 1;
  for (int i = 0; i < last; ++i) {
    T* rotation = rotations_ + 3 * i;
    const T length = 1 / roots[i];
    const T before = roots_[i + 1];
    rest_weight *= rotation[1];
    rotation[0] *= before * first_length;
    rotation[1] *= before * length;
    rotation[2] *= first_root * length;
    roots_[i] = roots[i];
  }
  return rest_weight;
}

/// Leaves the column's rows in rows_, and its entries of D^½·U in work_.
template <class T>
void ColumnFactor<T>::append(int place) {
  const int last = factor_.size();

  // The new column's products with all of them, itself included.
  window_.read(place, column_);
  formulation_.rows(column_, rows_);
  formulation_.spread(nullptr, rows_ + sizes_.equality_rows, nullptr, column_);
  window_.correlate(column_, work_);
  const T energy = work_[last];
  set_zero(work_ + last, padded(last) - last);  // While rebuilding, later columns are there too.
  factor_.eliminate(work_);

  // Where λα would drown in the products' rounding, the matrix would be indefinite and every later
  // column would blow up. Such a column gets a larger ridge. No pivot is below its ridge.
  const T rounding = 4 * kEpsilon<T> * std::sqrt(static_cast<T>(sizes_.columns)) * energy;
  const T ridge = std::max(formulation_.weights().lambda_alpha, rounding);
  factor_.append_eliminated(work_, energy + ridge, ridge);
  roots_[last] = std::sqrt(factor_.inverse_pivots()[last]);
  for (int i = 0; i < last; ++i) work_[i] /= roots_[i];
}

template <class T>
void ColumnFactor<T>::limit_changes(const T* distances, T* values) const {
  formulation_.plan_change(distances, plan_);
  limits_.values(plan_, values + sizes_.equality_rows);
}

template <class T>
T ColumnFactor<T>::prepare(T* centre, bool excluding) {
  const int count = factor_.size();
  const T* targets = formulation_.targets();
  formulation_.spread(nullptr, targets + sizes_.equality_rows, nullptr, column_);
  window_.correlate(column_, centre);
  factor_.eliminate(centre);
  multiply(centre, count, roots_);
  set_zero(centre + count, padded(sizes_.qp_dimension) - count);

  // At x = 0 the B rows are zero.
  for (int i = 0; i < sizes_.planned_rows; ++i) rows_[i] = -targets[sizes_.first_planned_row + i];
  formulation_.plan(rows_, plan_);
  limits_.values(plan_, offsets_ + sizes_.equality_rows);

  // The plane is new on each tick, so its row cannot ride along. The first input's rows do.
  const Rows<T> normals{normals_, padded(sizes_.qp_rows)};
  for (int i = 0; excluding && i < count; ++i) {
    T sum = 0;
    for (int j = 0; j < sizes_.inputs; ++j)
      sum += limits_.plane_normal()[j] * normals[i][sizes_.equality_rows + j];
    normals[i][sizes_.exclusion_row()] = sum;
  }
  if (gram() != nullptr) {
    gram_.renew({normals_, normals.stride, sizes_.qp_dimension});
    if (excluding) gram_.combine(sizes_.equality_rows, {limits_.plane_normal(), sizes_.inputs});
  }

  set_zero(rows_, padded(sizes_.cost_rows));
  copy(targets + sizes_.equality_rows, sizes_.cost_rows, rows_);
  return dot(rows_, rows_, sizes_.cost_rows) - dot(centre, centre, count);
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
  window_.combine(work_, rows_, column_);

  formulation_.rows(column_, rows_);
  T* distances = rows_ + sizes_.first_planned_row;
  const T* targets = formulation_.targets() + sizes_.first_planned_row;
  for (int i = 0; i < sizes_.planned_rows; ++i) distances[i] -= targets[i];
  for (int i = sizes_.columns; i < sizes_.qp_dimension; ++i) {
    distances[sizes_.planned_inputs + i - sizes_.columns] += x[i];
  }
  formulation_.plan(distances, plan_);
  formulation_.trajectory(plan_, column_, inputs, outputs);
}

template class ColumnFactor<double>;
template class ColumnFactor<float>;

}  // namespace peddpc::detail
