#include "peddpc/detail/excitation.hpp"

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
  set_zero(entering_, padded(size()));
  for (int first = inputs.cols() - sizes_.stored_window; first + depth <= inputs.cols(); ++first) {
    for (int i = 0; i < depth; ++i) {
      const T* previous = inputs.col(std::max(first + i - 1, 0)).data();
      units_.scale(inputs.col(first + i).data(), previous, m, entering_ + i * m);
    }
    trial_.update(entering_);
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
  T* normal = weakest_direction(plane.innovation);
  T squared_length = 0;
  for (int i = 0; i < m; ++i) {
    plane.offset += normal[i] * entering_[known + i];
    normal[i] /= units_.scales()[i];  // From the window's units to the plant's.
    plane.offset -= normal[i] * units_.origin(last_input)[i];
    squared_length += normal[i] * normal[i];
  }
  const T inverse_length = 1 / std::sqrt(squared_length);
  scale(normal, m, inverse_length);
  plane.normal = normal;
  plane.offset *= inverse_length;
  plane.margin = epsilon_ * inverse_length;
  return plane;
}

/// The least singular value of the factor's trailing block, and its vector. The vector's largest
/// entry is positive, so that the two branches have fixed names.
template <class T>
T* Excitation<T>::weakest_direction(T& innovation) {
  const int m = sizes_.inputs;
  const int first = size() - m;
  const auto entry = [&](int i, int j) {
    return i == j ? T{1} : factor().entry(first + i, first + j);
  };
  for (int j = 0; j < m; ++j) {
    for (int i = 0; i <= j; ++i) {
      T sum = 0;
      for (int k = 0; k <= i; ++k)
        sum += entry(k, i) * entry(k, j) / factor().inverse_pivots()[first + k];
      energy_[packed_index(i, j)] = sum;
    }
  }
  diagonalise(energy_, m, directions_);

  int weakest = 0;
  for (int k = 1; k < m; ++k) {
    if (energy_[packed_index(k, k)] < energy_[packed_index(weakest, weakest)]) weakest = k;
  }
  innovation = std::sqrt(std::max(energy_[packed_index(weakest, weakest)], T{0}));
  T* direction = directions_ + weakest * m;
  if (*std::max_element(direction, direction + m) < largest_magnitude(direction, m)) {
    scale(direction, m, T{-1});
  }
  return direction;
}

template class Excitation<double>;
template class Excitation<float>;

}  // namespace peddpc::detail
