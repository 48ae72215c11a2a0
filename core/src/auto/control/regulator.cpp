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
  set_zero(cost_, sizes_.states * padded(sizes_.states));
  set_zero(feedback_, sizes_.inputs * padded(sizes_.states));
  pending_ = 1;
}

template <class T>
void Regulator<T>::prime(int ticks) {
  const int p = sizes_.outputs;
  const int width = padded(sizes_.states);
  clear();
  // Row i takes the state to output i's error, one tick further ahead each time.
  set_zero(products_, p * width);
  for (int i = 0; i < p; ++i) row(products_, i)[dynamics_.first_error() + i] = 1;
  for (int tick = 0; tick < ticks; ++tick) {
    for (int i = 0; i < p; ++i) {
      set_zero(corner_, p);
      kernels<T>().dot_rows({dynamics_.columns().first, width, p, width}, row(products_, i),
                            corner_);
      dynamics_.pull_back(row(products_, i), corner_, 1, row(products_, i));
    }
  }
  // The last of those errors stands for all.
  for (int j = 0; j < sizes_.states; ++j) {
    set_zero(corner_, p);
    for (int i = 0; i < p * p; ++i) corner_[i / p] += output_weight_[i] * row(products_, i % p)[j];
    scale(corner_, p, kPrimedTicks<T>);
    add_rows<T>({products_, width, p, width}, corner_, row(cost_, j));
  }
}

template <class T>
void Regulator<T>::unsettle() {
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
  const T before = trace();
  const int m = sizes_.inputs;
  const int p = sizes_.outputs;
  const int width = padded(sizes_.states);
  const int first_error = dynamics_.first_error();
  const Rows<const T> columns = dynamics_.columns();

  for (int i = 0; i < p * p; ++i)
    row(cost_, first_error + i / p)[first_error + i % p] += output_weight_[i];
  set_zero(products_, (p + m) * width);
  set_zero(corner_, (p + m) * p);
  for (int k = 0; k < p + m; ++k) {
    add_rows<T>(cost(), columns[k], row(products_, k));
    kernels<T>().dot_rows({columns.first, width, p, width}, row(products_, k), corner_ + k * p);
  }

  for (int i = 0; i < p; ++i) {
    for (int j = 0; j < i; ++j)
      corner_[j * p + i] = corner_[i * p + j];  // Rounding must not skew it.
  }
  // A chosen stride's one move stands for as many as it has samples.
  T share = 1 / static_cast<T>(samples());
  if (chosen_stride_ > 0) {
    const T chased = noise * noise / (kCalmNoise<T> * kCalmNoise<T>);
    share = std::max(
        share, chased * std::min(kCalmWeight<T> / largest_magnitude(move_weight_, m * m), T{1}));
  }
  factor_curvature(share);

  for (int i = 0; i < m; ++i) {
    dynamics_.pull_back(row(products_, p + i), corner_ + (p + i) * p, 1, row(feedback_, i));
  }
  for (int j = 0; j < sizes_.states; ++j) whiten(feedback_ + j, width);
  pull_back_cost();

  if (p > m) scale(cost_, sizes_.states * width, kDiscount<T>);

  // Dynamics that no feedback can hold make the cost grow without end.
  const T after = trace();
  if (!usable(after) || after < 0) clear();
  if (std::abs(after - before) > kNegligible<T> * after) pending_ = std::max(pending_, 1);
}

template <class T>
T Regulator<T>::trace() const {
  T sum = 0;
  for (int j = 0; j < sizes_.states; ++j) sum += cost_[j * (padded(sizes_.states) + 1)];
  return sum;
}

template <class T>
void Regulator<T>::factor_curvature(T share) {
  const int m = sizes_.inputs;
  const int p = sizes_.outputs;
  for (int i = 0; i < m; ++i) {
    for (int j = 0; j <= i; ++j) {
      const T weight = share * move_weight_[i * m + j];
      const T whole =
          weight + dot(dynamics_.columns()[p + i], row(products_, p + j), sizes_.states);
      T rest = whole;
      for (int k = 0; k < j; ++k) rest -= root_[i * m + k] * root_[j * m + k];
      // The floors only come into play where rounding has made the cost indefinite.
      root_[i * m + j] =
          j < i
              ? rest * root_[j * m + j]
              : 1 / std::sqrt(std::max({rest, 16 * kEpsilon<T> * whole, kNegligible<T> * weight}));
    }
  }
}

/// cost ← Aᵀ·cost·A − feedbackᵀ·feedback. Each row comes from the one before, so it goes from the
/// last to the first.
template <class T>
void Regulator<T>::pull_back_cost() {
  const int p = sizes_.outputs;
  const int width = padded(sizes_.states);
  for (int j = sizes_.states - 1; j >= 0; --j) {
    const int output = j / sizes_.lags;
    const int lag = output < p ? j % sizes_.lags : -1;
    T* to = row(cost_, j);
    T* products = products_ + j;
    if (lag == 0) {
      dynamics_.pull_back(row(products_, output), corner_ + output * p, 1, to);
    } else if (lag < 0) {
      dynamics_.pull_back(to, products, width, to);
    } else if (lag < sizes_.order) {
      dynamics_.pull_back(to - width, products - 1, width, to);
    } else {
      std::array<T, kMaxChannels> folded;
      for (int i = 0; i < p; ++i)
        folded[i] = products[i * width - 1] + kTailDecay<T> * products[i * width];
      for (int k = 0; k < sizes_.states; ++k) to[k] = to[k - width] + kTailDecay<T> * to[k];
      dynamics_.pull_back(to, folded.data(), 1, to);
    }
    std::array<T, kMaxChannels> weights;
    for (int i = 0; i < sizes_.inputs; ++i) weights[i] = -row(feedback_, i)[j];
    add_rows<T>(feedback(), weights.data(), to);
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
  dynamics_.pull_back(linear, products.data(), 1, linear);
  add_rows<T>(feedback(), push, linear);
}

template <class T>
void Regulator<T>::whiten(T* x, int stride) const {
  const int m = sizes_.inputs;
  for (int i = 0; i < m; ++i) {
    T rest = x[i * stride];
    for (int k = 0; k < i; ++k) rest -= root_[i * m + k] * x[k * stride];
    x[i * stride] = rest * root_[i * m + i];
  }
}

template <class T>
void Regulator<T>::colour(T* x) const {
  const int m = sizes_.inputs;
  for (int i = m - 1; i >= 0; --i) {
    for (int k = i + 1; k < m; ++k) x[i] -= root_[k * m + i] * x[k];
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
