// The eigenvalues and eigenvectors of a small symmetric matrix, by Jacobi's method. It uses only
// + − × ÷ and √, so its bits are the same on every target.
#pragma once

#include <algorithm>

namespace peddpc::detail {

/// Where entry (i, j) of a symmetric matrix lies when only one triangle is stored.
constexpr int packed_index(int i, int j) {
  return std::max(i, j) * (std::max(i, j) + 1) / 2 + std::min(i, j);
}

constexpr int packed_size(int size) {
  return size * (size + 1) / 2;
}

/// Leaves the eigenvalues on the diagonal of `packed`, and their unit eigenvectors one after
/// another in `vectors` unless that is null.
template <class T>
void diagonalise(T* packed, int size, T* vectors);

}  // namespace peddpc::detail
