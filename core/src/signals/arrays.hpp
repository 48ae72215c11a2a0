// Reads the arrays of the settings, which may give one number for all channels.
#pragma once

#include "peddpc/detail/signals/region.hpp"
#include "peddpc/detail/symmetric_eigen.hpp"
#include "peddpc/settings.hpp"

namespace peddpc::detail {

template <class T>
T channel(Span<const T> values, int i) {
  return values[values.size() == 1 ? 0 : i];
}

template <class T>
void expand(Span<const T> values, int channels, T* out) {
  for (int i = 0; i < channels; ++i) out[i] = channel(values, i);
}

template <class T>
RegionView<T> input_region(const Dimensions& d, const BasicSettings<T>& s) {
  return {d.inputs,    d.input_faces,    s.input_min,
          s.input_max, s.input_polytope, s.input_polytope_max};
}

template <class T>
RegionView<T> output_region(const Dimensions& d, const BasicSettings<T>& s) {
  return {d.outputs,    d.output_faces,    s.output_min,
          s.output_max, s.output_polytope, s.output_polytope_max};
}

/// An entry of a weight that is given as a number, a diagonal or a whole matrix.
template <class T>
T weight_entry(Span<const T> weight, int channels, int i, int j) {
  if (weight.size() == channels * channels) return weight[i * channels + j];
  return i == j ? channel(weight, i) : 0;
}

/// Leaves a weight's eigenvalues on the diagonal of `packed`; see `diagonalise`.
template <class T>
void diagonalise_weight(Span<const T> weight, int channels, T* packed, T* vectors) {
  for (int i = 0; i < channels; ++i) {
    for (int j = 0; j <= i; ++j) packed[packed_index(i, j)] = weight_entry(weight, channels, i, j);
  }
  diagonalise(packed, channels, vectors);
}

}  // namespace peddpc::detail
