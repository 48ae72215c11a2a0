#include "peddpc/detail/window/row_factor.hpp"

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void RowFactor<T>::clear(T magnitude) {
  magnitude_ = magnitude;
  set_ridges(magnitude, rolling_.clear());
}

template <class T>
void RowFactor<T>::slide(const Change& change) {
  T* entering = read(change.entering, entering_);
  T* leaving = read(change.leaving, work_);
  // The first turn begins while priming, which has the time to bring its memory into the cache.
  const bool turning =
      leaving != nullptr || (entering != nullptr && window_.data().count + 1 == sizes_.columns);
  if (T* inverse_ridges = turning ? rolling_.begin_turn() : nullptr) {
    set_ridges(std::max(magnitude_, largest_magnitude(column_, sizes_.measured_start)),
               inverse_ridges);
  }
  rolling_.slide(entering, leaving);
}

template <class T>
T* RowFactor<T>::read(int column, T* rows) {
  if (column == kNoColumn) return nullptr;
  window_.read(column, column_);
  formulation_.rows(column_, rows);
  return rows;
}

template <class T>
void RowFactor<T>::set_ridges(T magnitude, T* inverses) const {
  const T hard = 1 / rounding_ridge(sizes_.columns, magnitude);
  std::fill_n(inverses, sizes_.rows, 1 / formulation_.weights().lambda_alpha);
  std::fill_n(inverses, sizes_.equality_rows, hard);
  if (sizes_.affine())
    inverses[sizes_.equality_rows - 1] = 1 / rounding_ridge(sizes_.columns, T{1});
  std::fill_n(inverses + sizes_.first_planned_row, sizes_.planned_inputs, hard);
}

template <class T>
T RowFactor<T>::prepare(T* centre, bool /*excluding*/) {
  const int first = sizes_.first_planned_row;
  const T lambda = formulation_.weights().lambda_alpha;
  const T* inverse_pivots = factor().inverse_pivots();
  copy(formulation_.targets(), padded(sizes_.rows), eliminated_);
  factor().eliminate(eliminated_, 0, first);
  for (int i = 0; i < sizes_.planned_rows; ++i) {
    spreads_[i] = 1 / std::sqrt(lambda * inverse_pivots[first + i]);
  }
  set_zero(centre, padded(sizes_.qp_dimension));

  T cost = 0;
  for (int i = 0; i < first; ++i) cost += eliminated_[i] * inverse_pivots[i] * eliminated_[i];
  return lambda * cost;
}

template <class T>
T RowFactor<T>::condition() const {
  return largest_over_least(factor().inverse_pivots() + sizes_.equality_rows, sizes_.cost_rows);
}

template <class T>
void RowFactor<T>::evaluate(const T* x, int /*rows*/, T* values) {
  plan_at(x);
  limits_.values(plan_, values);
}

template <class T>
void RowFactor<T>::add_normals(T* weights, T* x) {
  limits_.combine(weights, plan_);
  const T* normal = normal_of_plan();
  for (int i = 0; i < sizes_.planned_rows; ++i) x[i] += normal[i];
}

template <class T>
void RowFactor<T>::normals(Span<const int> rows, int first, const Rows<T>& out) {
  const int bounds = sizes_.planned_inputs;
  if (out.count > 0)
    set_zero(out.first, (out.count - 1) * static_cast<int>(out.stride) + out.length);
  for (int k = 0, length = 0; k < rows.size(); k += length) {
    length = 1;
    if (rows[k] < bounds) {
      while (k + length < rows.size() && rows[k + length] == rows[k] + length &&
             rows[k + length] < bounds)
        ++length;
      input_normals(rows[k], first, {out.first + k, out.stride, out.count, length});
      continue;
    }
    limits_.row(rows[k], plan_);
    const T* normal = normal_of_plan();
    for (int i = 0; i < out.count; ++i) out[i][k] = normal[first + i];
  }
}

/// The same for consecutive bounds on the inputs, whose normals are columns of the factor. It
/// leaves out the zeros.
template <class T>
void RowFactor<T>::input_normals(int row, int first, const Rows<T>& out) {
  const int corner = sizes_.first_planned_row;
  const int m = sizes_.inputs;
  const int length = out.length;
  T* scales = plan_;
  for (int k = 0; k < length; ++k) {
    scales[k] =
        k < m ? formulation_.weights().row_to_input[(row + k) % m * (m + 1)] : scales[k - m];
  }
  for (int i = first; i < std::min(first + out.count, row + length); ++i) {
    const T* entries = factor().storage().row(corner + i) + corner;
    const T spread = spreads_[i];
    T* to = out[i - first];
    if (i >= row) to[i - row] = scales[i - row] * spread;
    for (int k = std::max(i - row + 1, 0); k < length; ++k)
      to[k] = entries[row + k] * scales[k] * spread;
  }
}

/// Turns the linear function of the plan in plan_ into one of x.
template <class T>
const T* RowFactor<T>::normal_of_plan() {
  const int first = sizes_.first_planned_row;
  formulation_.pull_back(plan_, work_ + first);
  factor().multiply(work_, first);
  multiply(work_ + first, sizes_.planned_rows, spreads_);
  return work_ + first;
}

template <class T>
void RowFactor<T>::plan_at(const T* x) {
  const int first = sizes_.first_planned_row;
  for (int i = 0; i < sizes_.planned_rows; ++i) {
    entering_[first + i] = x[i] * spreads_[i];
    work_[first + i] = -eliminated_[first + i];
  }
  if (first_nonzero(x, sizes_.planned_rows) < sizes_.planned_rows) {
    factor().add_transposed_product(entering_, first, work_);
  }
  formulation_.plan(work_ + first, plan_);
}

// α = Zᵀν, where ν solves the whole system with the plan's B rows as targets too.
template <class T>
void RowFactor<T>::trajectory(const T* x, MatrixSpan<T> inputs, MatrixSpan<T> outputs) {
  plan_at(x);
  const int first = sizes_.first_planned_row;
  copy(eliminated_, padded(sizes_.rows), work_);
  for (int i = 0; i < sizes_.planned_rows; ++i) work_[first + i] = x[i] * spreads_[i];
  multiply(work_, sizes_.rows, factor().inverse_pivots());
  factor().back_substitute(work_);
  formulation_.spread(work_, work_ + sizes_.equality_rows, work_ + first, column_);
  window_.correlate(column_, alpha_);
  window_.combine(alpha_, work_, column_);
  formulation_.rows(column_, work_);
  formulation_.trajectory(plan_, column_, inputs, outputs);
}

template class RowFactor<double>;
template class RowFactor<float>;

}  // namespace peddpc::detail
