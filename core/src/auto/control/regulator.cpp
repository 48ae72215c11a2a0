#include "peddpc/detail/auto/control/regulator.hpp"

#include "auto/start_constants.hpp"
#include "signals/arrays.hpp"
#include "signals/usable.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Regulator<T>::configure(const BasicSettings<T>& settings) {
  const auto take = [](Span<const T> weight, int size, T* to) {
    for (int i = 0; i < size * size; ++i) {
      to[i] =
          weight_entry(weight, size, std::max(i / size, i % size), std::min(i / size, i % size));
    }
  };
  take(settings.output_weight, sizes_.outputs, output_weight_);
  take(settings.move_weight, sizes_.inputs, move_weight_);
  pending_ = kSettlingSteps;
}

template <class T>
void Regulator<T>::clear() {
  cost_.clear();
  set_zero(feedback_, sizes_.inputs * padded(sizes_.states));
  pending_ = 1;
}

template <class T>
void Regulator<T>::prime(int ticks) {
  const int p = sizes_.outputs;
  const int width = padded(sizes_.states);
  // Row i takes the state to output i's error, one tick further ahead each time.
  set_zero(products_, p * width);
  for (int i = 0; i < p; ++i) row(products_, i)[dynamics_.first_error() + i] = 1;
  for (int tick = 0; tick < ticks; ++tick) {
    for (int i = 0; i < p; ++i) {
      set_zero(corner_, p);
      kernels<T>().dot_rows({dynamics_.columns().first, width, p, width}, row(products_, i),
                            corner_);
      dynamics_.pull_back(row(products_, i), corner_, row(products_, i));
    }
  }
  // The last of those errors stands for all.
  T* weighted = row(products_, p);
  for (int i = 0; i < p; ++i) {
    set_zero(weighted, width);
    add_rows<T>({products_, width, p, width}, output_weight_ + i * p, weighted);
    cost_.add_products(kPrimedTicks<T>, {weighted, 0, 1, width}, {row(products_, i), 0, 1, width});
  }
  for (int j = 0; j < sizes_.states; ++j) cost_.mirror(j);
}

template <class T>
void Regulator<T>::unsettle() {
  behind_ = true;
  pending_ = std::max(pending_, 1);
}

template <class T>
void Regulator<T>::settle(T noise) {
  pending_ = kSettlingSteps;
  for (int i = 0; i < kSettlingSteps; ++i) improve(noise);
}

template <class T>
void Regulator<T>::improve(T noise) {
  if (pending_ == 0) return;
  --pending_;
  behind_ = false;
  const T before = cost_.trace();
  const int m = sizes_.inputs;
  const int p = sizes_.outputs;
  const int width = padded(sizes_.states);
  const int first_error = dynamics_.first_error();
  const Rows<const T> columns = dynamics_.columns();

  for (int i = first_error; i < sizes_.states; ++i) {
    const T* weights = output_weight_ + (i - first_error) * p;
    for (int j = first_error; j <= i; ++j) cost_.set(i, j, cost_.row(i)[j] + *weights++);
  }
  set_zero(products_, (p + m) * width);
  set_zero(corner_, (p + m) * p);
  for (int k = 0; k < p + m; ++k) {
    cost_.add_product(columns[k], row(products_, k));
    kernels<T>().dot_rows({columns.first, width, p, width}, row(products_, k), corner_ + k * p);
  }

  // A chosen stride's one move stands for as many as it has samples.
  share_ = 1 / static_cast<T>(samples());
  if (chosen_stride_ > 0) {
    const T chased = noise * noise / (kCalmNoise<T> * kCalmNoise<T>);
    share_ = std::max(
        share_, chased * std::min(kCalmWeight<T> / largest_magnitude(move_weight_, m * m), T{1}));
  }
  factor_curvature();

  for (int i = m - 1; i >= 0; --i) {
    dynamics_.pull_back(row(products_, p + i), corner_ + (p + i) * p, row(feedback_, i));
    // As `whiten` does to each column.
    std::array<T, kMaxChannels> weights;
    for (int k = i + 1; k < m; ++k) weights[k - i - 1] = -root_[i * m + k];
    add_rows<T>({row(feedback_, i + 1), width, m - i - 1, width}, weights.data(),
                row(feedback_, i));
    scale(row(feedback_, i), sizes_.states, root_[i * m + i]);
  }
  pull_back_cost();
  cost_.add_products(-1, feedback(), feedback());
  if (p > m) cost_.multiply_by(kDiscount<T>);

  // Dynamics that no feedback can hold make the cost grow without end.
  const T after = cost_.trace();
  if (!usable(after) || after < 0) clear();
  if (std::abs(after - before) > kNegligible<T> * after) pending_ = std::max(pending_, 1);
}

template <class T>
void Regulator<T>::factor_curvature() {
  const int m = sizes_.inputs;
  const int p = sizes_.outputs;
  for (int i = m - 1; i >= 0; --i) {
    for (int j = m - 1; j >= i; --j) {
      const T weight = share_ * move_weight_[i * m + j];
      const T whole =
          weight + dot(dynamics_.columns()[p + i], row(products_, p + j), sizes_.states);
      T rest = whole;
      for (int k = j + 1; k < m; ++k) rest -= root_[i * m + k] * root_[j * m + k];
      // The floors only come into play where rounding has made the cost indefinite.
      root_[i * m + j] =
          j > i
              ? rest * root_[j * m + j]
              : 1 / std::sqrt(std::max({rest, 16 * kEpsilon<T> * whole, kNegligible<T> * weight}));
    }
  }
}

/// cost ← Aᵀ·cost·A. Each row comes from the one a group before, so it goes from the last to the
/// first.
template <class T>
void Regulator<T>::pull_back_cost() {
  const int p = sizes_.outputs;
  const int first_tail = dynamics_.first_tail();
  const int first_error = dynamics_.first_error();
  T* folded = row(products_, p);
  for (int j = sizes_.states - 1; j >= p; --j) {
    T* to = cost_.row(j);
    if (j >= first_error) {
      dynamics_.shift_back(to, first_error, to);
    } else if (j >= first_tail) {
      for (int k = 0; k <= j; ++k) folded[k] = cost_.at(j - p, k) + kTailDecay<T> * to[k];
      dynamics_.shift_back(folded, j + 1, to);
    } else {
      copy(cost_.row(j - p), std::min(cost_.length(j), first_tail) - p, to + p);
    }
  }
  for (int j = first_tail; j < sizes_.states; ++j) cost_.mirror(j);
  for (int i = 0; i < p; ++i) {
    T* column = row(products_, i);
    dynamics_.pull_back(column, corner_ + i * p, column);
    for (int j = i; j < sizes_.states; ++j) cost_.set(j, i, column[j]);
  }
}

template <class T>
T Regulator<T>::error_gain(int input, int output) const {
  std::array<T, kMaxChannels> gains;
  for (int i = 0; i < sizes_.inputs; ++i)
    gains[i] = row(feedback_, i)[dynamics_.first_error() + output];
  colour(gains.data());
  return gains[input];
}

template <class T>
void Regulator<T>::step_back(T* linear, T* push) const {
  std::array<T, 2 * kMaxChannels> products;
  set_zero(products.data(), sizes_.outputs + sizes_.inputs);
  kernels<T>().dot_rows(dynamics_.columns(), linear, products.data());
  for (int i = 0; i < sizes_.inputs; ++i) push[i] = -products[sizes_.outputs + i];
  whiten(push);
  dynamics_.pull_back(linear, products.data(), linear);
  add_rows<T>(feedback(), push, linear);
}

template <class T>
void Regulator<T>::whiten(T* x) const {
  const int m = sizes_.inputs;
  for (int i = m - 1; i >= 0; --i) {
    for (int k = i + 1; k < m; ++k) x[i] -= root_[i * m + k] * x[k];
    x[i] *= root_[i * m + i];
  }
}

template <class T>
void Regulator<T>::colour(T* x) const {
  const int m = sizes_.inputs;
  for (int i = 0; i < m; ++i) {
    for (int k = 0; k < i; ++k) x[i] -= root_[k * m + i] * x[k];
    x[i] *= root_[i * m + i];
  }
}

template <class T>
T Regulator<T>::condition() const {
  T least = kInfinity<T>;
  T most = 0;
  for (int i = 0; i < sizes_.inputs; ++i) {
    least = std::min(least, root_[i * (sizes_.inputs + 1)]);
    most = std::max(most, root_[i * (sizes_.inputs + 1)]);
  }
  const T ratio = most / least;
  return ratio * ratio;
}

template class Regulator<double>;
template class Regulator<float>;

}  // namespace peddpc::detail
