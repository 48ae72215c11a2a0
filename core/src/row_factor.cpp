#include "peddpc/detail/row_factor.hpp"

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void RowFactor<T>::clear(T magnitude) {
  magnitude_ = magnitude;
  choose_ridges(magnitude);
  rolling_.clear();
}

template <class T>
void RowFactor<T>::slide(const Change& change) {
  T* leaving = read(change.leaving, work_);
  T* entering = read(change.entering, entering_);
  if (rolling_.turn_due()) {
    choose_ridges(std::max(magnitude_, largest_magnitude(column_, sizes_.measured_start)));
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
void RowFactor<T>::choose_ridges(T magnitude) {
  T* ridges = rolling_.ridges();
  const T hard = rounding_ridge(sizes_.columns, magnitude);
  std::fill_n(ridges, sizes_.rows, formulation_.lambda_alpha());
  std::fill_n(ridges, sizes_.equality_rows, hard);
  if (sizes_.affine) ridges[sizes_.equality_rows - 1] = rounding_ridge(sizes_.columns, T{1});
  std::fill_n(ridges + sizes_.first_planned_row, sizes_.planned_inputs, hard);
}

template <class T>
T RowFactor<T>::prepare(T* centre) {
  const int first = sizes_.first_planned_row;
  const T lambda = formulation_.lambda_alpha();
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
T RowFactor<T>::pull_back(const T* on_distances, T* normal) {
  const int first = sizes_.first_planned_row;
  T constant = 0;
  set_zero(normal, padded(sizes_.qp_dimension));
  for (int j = 0; j < sizes_.planned_rows; ++j) {
    const T weight = on_distances[j];
    if (weight == 0) continue;
    for (int i = 0; i < j; ++i) normal[i] += weight * factor().entry(first + i, first + j);
    normal[j] += weight;
    constant -= weight * eliminated_[first + j];
  }
  multiply(normal, sizes_.planned_rows, spreads_);
  return constant;
}

template <class T>
void RowFactor<T>::distances(const T* x, T* distances) {
  const int first = sizes_.first_planned_row;
  for (int i = 0; i < sizes_.planned_rows; ++i) {
    entering_[first + i] = x[i] * spreads_[i];
    work_[first + i] = -eliminated_[first + i];
  }
  if (first_nonzero(x, sizes_.planned_rows) < sizes_.planned_rows) {
    factor().add_transposed_product(entering_, first, work_);
  }
  copy(work_ + first, sizes_.planned_rows, distances);
}

// α = Zᵀν, where ν solves the whole system with the plan's B rows as targets too.
template <class T>
T* RowFactor<T>::column(const T* x) {
  const int first = sizes_.first_planned_row;
  copy(eliminated_, padded(sizes_.rows), work_);
  for (int i = 0; i < sizes_.planned_rows; ++i) work_[first + i] = x[i] * spreads_[i];
  multiply(work_, sizes_.rows, factor().inverse_pivots());
  factor().back_substitute(work_);
  formulation_.spread(work_, work_ + sizes_.equality_rows, work_ + first, column_);
  window_.correlate(column_, alpha_);
  window_.combine(alpha_, sizes_.horizon, sizes_.horizon, column_);
  return column_;
}

template class RowFactor<double>;
template class RowFactor<float>;

}  // namespace peddpc::detail
