#include "peddpc/detail/auto/estimate/predictor.hpp"

#include "auto/start_constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Predictor<T>::clear() {
  factor_.reset(sizes_.column);
  count_ = 0;
  recount();
  fit();
}

template <class T>
void Predictor<T>::recount() {
  const T ridge = count_ > 0 ? kLaterRidge<T> : kRidge<T>;
  T* inverses = factor_.storage().inverse_pivots;
  for (int i = 0; i < sizes_.channels; ++i) {
    // A disturbance is held firm, unless the last count has found that it moves.
    const bool firm =
        i >= sizes_.inputs + sizes_.outputs &&
        (count_ == 0 || kClearSquare<T> * kFirmness<T> * inverses[sizes_.present_of(i)] > 1);
    hold(i, firm ? kFirmness<T> : ridge);
  }
  std::fill_n(inverses + sizes_.regressors, sizes_.outputs, 1 / kLeastResidual<T>);
  dice_ = Dice();
  count_ = 0;
}

/// Gives each of a channel's regressors this energy.
template <class T>
void Predictor<T>::hold(int channel, T energy) {
  T* inverses = factor_.storage().inverse_pivots;
  std::fill_n(inverses + sizes_.past_of(channel), sizes_.lags, 1 / energy);
  inverses[sizes_.present_of(channel)] = 1 / energy;
}

template <class T>
void Predictor<T>::assume(const T* variances, T count) {
  factor_.clear();
  T* inverses = factor_.resize(sizes_.column);
  for (int channel = 0; channel < sizes_.channels; ++channel) {
    const int output = channel - sizes_.inputs;
    T energy = kRidge<T>;
    if (output >= 0 && output < sizes_.outputs) {
      energy = kPriorColumns<T> * variances[output];
    } else {
      // A driver's coefficients are in doubt by a part of the largest, where that shows best.
      T clearest = 0;
      for (int i = 0; i < sizes_.outputs; ++i) {
        const T largest = largest_of(i, channel);
        clearest = std::max(clearest, largest * largest / variances[i]);
      }
      const T doubt = kPriorDoubt<T> * static_cast<T>(sizes_.inputs);
      energy = clearest > 0 ? std::max(1 / (doubt * doubt * clearest), energy) : kUnknownEnergy<T>;
    }
    hold(channel, output < sizes_.outputs ? energy : std::max(energy, kFirmness<T>));
  }
  count_ = count;
  for (int i = 0; i < sizes_.outputs; ++i) {
    const int entry = sizes_.regressors + i;
    for (int k = 0; k < sizes_.regressors; ++k)
      factor_.storage().row(k)[entry] = coefficients(i)[k];
    inverses[entry] = 1 / (variances[i] * (count - static_cast<T>(sizes_.regressors)));
  }
}

template <class T>
void Predictor<T>::copy_from(const Predictor& other) {
  const Triangle<T>& from = other.factor_.storage();
  copy(from.entries, Triangle<T>::entry_count(from.width), factor_.storage().entries);
  copy(from.inverse_pivots, sizes_.column, factor_.storage().inverse_pivots);
  count_ = other.count_;
  fit();
}

template <class T>
void Predictor<T>::blur(int output, T noise, T drift, T* column) {
  if (sizes_.order < kFilterOrder) return;
  // A linear congruential generator from one good draw is enough, and takes a few instructions.
  auto bits = static_cast<std::uint32_t>(dice_.uniform<T>() * static_cast<T>(1U << 24U));
  const T unit = std::sqrt(T{12}) / static_cast<T>(1ULL << 32U);  // For a variance of 1.
  const auto draw = [&](T deviation) {
    bits = 1664525U * bits + 1013904223U;
    return unit * deviation * static_cast<T>(static_cast<std::int32_t>(bits));
  };
  T* past = column + sizes_.past_of(sizes_.inputs + output);
  T newer = draw(noise);
  for (int k = -1; k < sizes_.order; ++k) {
    const T older = draw(noise);
    (k < 0 ? column[sizes_.regressors + output] : past[k]) += newer - older + draw(drift);
    newer = older;
  }
  past[sizes_.order] += newer + draw(drift / std::sqrt(1 - kTailDecay<T> * kTailDecay<T>));
}

template <class T>
void Predictor<T>::add(T* column, T weight) {
  if (weight != 1) scale(column, sizes_.column, std::sqrt(weight));
  factor_.update(column);
  count_ += weight;
}

template <class T>
void Predictor<T>::fade(T keep, T least_energy) {
  if (keep == 1 && least_energy == 0) return;
  const T growth = 1 / keep;
  const T most = 1 / std::max(least_energy, kRidge<T>);
  T* inverses = factor_.storage().inverse_pivots;
  const auto grow = [&](int first, int last, T ceiling) {
    for (int i = first; i < last; ++i) inverses[i] = std::min(inverses[i] * growth, ceiling);
  };
  grow(0, sizes_.first_move, most);
  grow(sizes_.first_move, sizes_.regressors, 1 / kRidge<T>);
  grow(sizes_.regressors, sizes_.column, 1 / kLeastResidual<T>);
  count_ *= keep;
}

template <class T>
void Predictor<T>::fit() {
  for (int output = 0; output < sizes_.outputs; ++output) {
    T* x = coefficients(output);
    for (int i = 0; i < sizes_.regressors; ++i) x[i] = factor_.entry(i, sizes_.regressors + output);
    set_zero(x + sizes_.regressors, padded(sizes_.column) - sizes_.regressors);
    factor_.back_substitute(x);
  }
}

template <class T>
void Predictor<T>::drop_feedthrough() {
  const Triangle<T>& triangle = factor_.storage();
  for (int entry = sizes_.regressors; entry < sizes_.column; ++entry) {
    T& inverse = triangle.inverse_pivots[entry];
    inverse = 1 / (1 / inverse + energy(sizes_.first_move, sizes_.inputs, entry));
    for (int i = sizes_.first_move; i < sizes_.regressors; ++i) triangle.row(i)[entry] = 0;
  }
}

template <class T>
T Predictor<T>::feedthrough() const {
  T most = 0;
  for (int i = 0; i < sizes_.outputs; ++i) {
    most = std::max(most, energy(sizes_.first_move, sizes_.inputs, sizes_.regressors + i) /
                              residual_variance(i));
  }
  return most / static_cast<T>(sizes_.inputs);
}

template <class T>
int Predictor<T>::against_feedthrough(T* column) const {
  factor_.eliminate(column, 0, sizes_.first_move);
  std::array<T, kMaxChannels> plain;
  copy(column + sizes_.regressors, sizes_.outputs, plain.data());
  factor_.eliminate(column, sizes_.first_move, sizes_.regressors);
  for (int i = 0; i < sizes_.outputs; ++i) {
    const int entry = sizes_.regressors + i;
    const T with = column[entry] * column[entry];
    const T without = plain[i] * plain[i];
    const T variance =
        residual_variance(i) + energy(sizes_.first_move, sizes_.inputs, entry) / count_;
    if (std::max(with, without) <
        std::max(kClearSquare<T> * variance, kClearOfNoise<T> * std::min(with, without))) {
      continue;
    }
    return with > without ? 1 : -1;
  }
  return 0;
}

template <class T>
T Predictor<T>::predict(int output, const T* column) const {
  return dot(column, coefficients(output), sizes_.column);
}

template <class T>
T Predictor<T>::effect(int output, int channel, const T* column) const {
  const T* weights = coefficients(output);
  const int first = sizes_.past_of(channel);
  T sum = weights[sizes_.present_of(channel)] * column[sizes_.present_of(channel)];
  for (int k = first; k < first + sizes_.lags; ++k) sum += weights[k] * column[k];
  return sum;
}

template <class T>
T Predictor<T>::leverage(T* column) const {
  factor_.eliminate(column, 0, sizes_.regressors);
  T sum = 0;
  for (int i = 0; i < sizes_.regressors; ++i)
    sum += column[i] * factor_.inverse_pivots()[i] * column[i];
  return sum;
}

template <class T>
T Predictor<T>::energy(int first, int count, int entry) const {
  T sum = 0;
  for (int i = first; i < first + count; ++i) {
    const T weight = factor_.entry(i, entry);
    sum += weight * weight / factor_.inverse_pivots()[i];
  }
  return sum;
}

template <class T>
T Predictor<T>::residual_variance(int output) const {
  const int first = sizes_.regressors;
  const T sum =
      energy(first, output, first + output) + 1 / factor_.inverse_pivots()[first + output];
  // Each regressor has used up one column.
  const T freedom = std::max(count_ - static_cast<T>(first), T{1});
  return std::max(sum / freedom, kLeastResidual<T>);
}

/// An input that only feedback has moved seems to explain the outputs, but says nothing of the
/// plant.
template <class T>
bool Predictor<T>::fresh(int input) const {
  const int entry = sizes_.present_of(input);
  return 1 / factor_.inverse_pivots()[entry] >
         kLeastFresh<T> * std::max(energy(0, entry, entry), T{1});
}

template <class T>
T Predictor<T>::answer() const {
  std::array<T, kMaxChannels> of_input;
  set_zero(of_input.data(), sizes_.inputs);
  std::array<T, kMaxChannels> of_output;
  for (int output = 0; output < sizes_.outputs; ++output) {
    const T by_chance = static_cast<T>(sizes_.lags + 1) * residual_variance(output);
    T best = 0;
    for (int i = 0; i < sizes_.inputs; ++i) {
      if (!fresh(i)) continue;
      const int entry = sizes_.regressors + output;
      const T explained =
          energy(sizes_.past_of(i), sizes_.lags, entry) + energy(sizes_.present_of(i), 1, entry);
      best = std::max(best, explained / by_chance);
      of_input[i] = std::max(of_input[i], explained / by_chance);
    }
    of_output[output] = best;
  }
  T weakest = kInfinity<T>;
  for (int needed = std::min(sizes_.inputs, sizes_.outputs); needed > 0; --needed) {
    for (T* strongest : {std::max_element(of_input.data(), of_input.data() + sizes_.inputs),
                         std::max_element(of_output.data(), of_output.data() + sizes_.outputs)}) {
      weakest = std::min(weakest, *strongest);
      *strongest = 0;
    }
  }
  return weakest / kClearAnswer<T> * std::max(1 - 1 / fullness(), T{0});
}

template <class T>
int Predictor<T>::longest_stride() const {
  if (!(answer() >= kGoodAnswer<T>)) return kMaxStride;
  T largest = kQuickestTick<T> / kMaxStride;
  // An effect that comes later than this is a dead time, which calls for a stride.
  const int soon = static_cast<int>(kDelayShare<T> * static_cast<T>(sizes_.lags));
  for (int output = 0; output < sizes_.outputs; ++output) {
    for (int i = 0; i < sizes_.inputs; ++i) {
      largest = std::max({largest, std::abs(coefficients(output)[sizes_.present_of(i)]),
                          largest_magnitude(coefficients(output) + sizes_.past_of(i), soon)});
    }
  }
  const int longest = static_cast<int>(kQuickestTick<T> / largest);
  return longest < kWorthwhile ? 1 : longest;
}

template <class T>
T Predictor<T>::largest_of(int output, int channel) const {
  return std::max(largest_magnitude(coefficients(output) + sizes_.past_of(channel), sizes_.lags),
                  std::abs(coefficients(output)[sizes_.present_of(channel)]));
}

template <class T>
T Predictor<T>::steady_effect(int output, int channel) const {
  const T* past = coefficients(output) + sizes_.past_of(channel);
  T sum = channel < sizes_.inputs ? coefficients(output)[sizes_.present_of(channel)] : 0;
  for (int k = 0; k < sizes_.order; ++k) sum += past[k];
  return sum + past[sizes_.order] / (1 - kTailDecay<T>);
}

template class Predictor<double>;
template class Predictor<float>;

}  // namespace peddpc::detail
