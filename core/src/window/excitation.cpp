#include "peddpc/detail/window/excitation.hpp"

#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// A row that depends on the earlier ones has nothing in its pivot but a few times the ridge.
template <class T>
bool full_rank(const TriangularFactor<T>& factor, T ridge) {
  return largest_magnitude(factor.inverse_pivots(), factor.size()) * 16 * ridge < 1;
}

}  // namespace

/// μ², for μ = ε/1000 or what the precision needs.
template <class T>
T Excitation<T>::ridge(T magnitude) const {
  const T mu = epsilon_ / 1000;
  return std::max(mu * mu, rounding_ridge(sizes_.window, magnitude));
}

template <class T>
void Excitation<T>::clear(T magnitude) {
  magnitude_ = magnitude;
  exciting_ = false;
  ridge_ = ridge(magnitude);
  std::fill_n(rolling_.clear(), size(), 1 / ridge_);
}

template <class T>
void Excitation<T>::slide(const Change& change, bool assess) {
  T* entering = read(change.entering, entering_);
  T* leaving = read(change.leaving, leaving_);
  if (assess && entering != nullptr) {
    // Between the update and the downdate, the factor is that of the whole H_L(u).
    rolling_.slide(entering, nullptr);
    exciting_ = full_rank(factor(), ridge_);
    entering = nullptr;
  }
  if (T* inverse_ridges = leaving == nullptr ? nullptr : rolling_.begin_turn()) {
    ridge_ = ridge(std::max(magnitude_, largest_magnitude(leaving, size())));
    std::fill_n(inverse_ridges, size(), 1 / ridge_);
  }
  rolling_.slide(entering, leaving);
}

template <class T>
bool Excitation<T>::exciting(MatrixSpan<const T> inputs, T magnitude) {
  const int m = sizes_.inputs;
  const int depth = sizes_.excitation_order;
  std::fill_n(trial_.reset(size()), size(), 1 / ridge(magnitude));
  set_zero(trial_column_, padded(size()));
  for (int first = inputs.cols() - sizes_.stored_window; first + depth <= inputs.cols(); ++first) {
    for (int i = 0; i < depth; ++i) {
      const T* previous = inputs.col(std::max(first + i - 1, 0)).data();
      units_.scale(inputs.col(first + i).data(), previous, m, trial_column_ + i * m);
    }
    trial_.update(trial_column_);
  }
  return full_rank(trial_, ridge(magnitude));
}

template <class T>
T* Excitation<T>::read(int column, T* out) const {
  if (column == kNoColumn) return nullptr;
  window_.read_inputs(column, sizes_.excitation_order, out);
  set_zero(out + size(), padded(size()) - size());
  return out;
}

template <class T>
Plane<T> Excitation<T>::plane(const T* last_input) {
  const int m = sizes_.inputs;
  const int known = size() - m;
  const int next = window_.latest(sizes_.excitation_order - 1);
  if (next == kNoColumn) return {};

  // The next column with a zero input. Elimination leaves minus the input that its past predicts.
  window_.read_inputs(next, sizes_.excitation_order - 1, entering_);
  set_zero(entering_ + known, padded(size()) - known);
  factor().eliminate(entering_, 0, known);

  Plane<T> plane;
  copy(weakest_direction(factor(), known, m, energy_, directions_, plane.innovation), m, normal_);
  plane.set(normal_, m, entering_ + known, units_.scales(), units_.origin(last_input), epsilon_);
  return plane;
}

template class Excitation<double>;
template class Excitation<float>;

}  // namespace peddpc::detail
