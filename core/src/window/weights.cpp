#include "peddpc/detail/window/weights.hpp"

#include <array>

#include "signals/arrays.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// The eigenvalues of a weight, of which rounding may not make any negative.
template <class T>
class Spectrum {
 public:
  Spectrum(Span<const T> weight, int channels, T* vectors) {
    diagonalise_weight(weight, channels, packed_.data(), vectors);
  }
  T operator[](int k) const { return std::max(packed_[packed_index(k, k)], T{0}); }

 private:
  std::array<T, packed_size(kMaxChannels)> packed_;
};

/// Each row is an eigenvector times the root of its eigenvalue.
template <class T>
void take_root(Span<const T> weight, int channels, T* root) {
  const Spectrum<T> eigenvalues(weight, channels, root);
  for (int k = 0; k < channels; ++k) {
    scale(root + k * channels, channels, std::sqrt(eigenvalues[k]));
    for (int i = 0; i < k; ++i) std::swap(root[k * channels + i], root[i * channels + k]);
  }
}

}  // namespace

template <class T>
void Weights<T>::configure(const Sizes& sizes, const BasicSettings<T>& settings, const T* scales) {
  const int m = sizes.inputs;
  lambda_alpha = settings.lambda_alpha;
  slack_root = std::sqrt(settings.lambda_sigma);
  terminal_root = std::sqrt(settings.terminal_weight);
  take_root(settings.input_weight, m, input_root);
  take_root(settings.move_weight, m, move_root);
  for (int i = 0; i < m; ++i) row_to_input[i * m + i] = scales[i];
  weigh_outputs(sizes.outputs, settings.output_weight, settings.lambda_sigma, scales + m);
}

// Along an eigenvector of Q, each of the matrices is one number.
template <class T>
void Weights<T>::weigh_outputs(int outputs, Span<const T> weight, T lambda_sigma, const T* scales) {
  const Spectrum<T> eigenvalues(weight, outputs, row_to_output);
  for (int k = 0; k < outputs; ++k) {
    const T compliance = 1 / std::sqrt(eigenvalues[k] + lambda_sigma);
    T* vector = row_to_output + k * outputs;
    for (int i = 0; i < outputs; ++i) {
      output_root[i * outputs + k] =
          std::sqrt(eigenvalues[k]) * slack_root * compliance * vector[i];
      output_to_row[i * outputs + k] = lambda_sigma * compliance * vector[i];
      vector[i] *= compliance * scales[i];
    }
  }
}

template class Weights<double>;
template class Weights<float>;

}  // namespace peddpc::detail
