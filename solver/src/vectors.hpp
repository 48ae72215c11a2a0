// Small operations on plain arrays.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "kernels.hpp"

namespace peddpc::detail {

template <class T>
inline constexpr T kEpsilon = std::numeric_limits<T>::epsilon();
template <class T>
inline constexpr T kInfinity = std::numeric_limits<T>::infinity();

// Loops rather than std::copy and std::fill, where the C library is a small one that moves memory a
// byte at a time.

/// `to` may overlap the end of `from` only in `copy_up`, and its start only in `copy`.
template <class T>
void copy(const T* from, int count, T* to) {
  if (kPadding > 1 && count > 2) {
    std::memmove(to, from, static_cast<std::size_t>(count) * sizeof(T));
  } else {
    for (const T* end = from + count; from < end;) *to++ = *from++;
  }
}

template <class T>
void copy_up(const T* from, int count, T* to) {
  if (kPadding > 1 && count > 2) return copy(from, count, to);
  for (int i = count - 1; i >= 0; --i) to[i] = from[i];
}

template <class T>
void set_zero(T* x, int count) {
  for (const T* end = x + count; x < end;) *x++ = 0;
}

template <class T>
void scale(T* x, int count, T factor) {
  for (int i = 0; i < count; ++i) x[i] *= factor;
}

/// x ← x∘factors.
template <class T>
void multiply(T* x, int count, const T* factors) {
  for (int i = 0; i < count; ++i) x[i] *= factors[i];
}

/// y ← y + Σ weights[i]·rows[i].
template <class T>
void add_rows(const Rows<const T>& rows, const T* weights, T* y) {
  kernels<T>().add_rows(rows, weights, 1, y);
}

/// For padded vectors.
template <class T>
T dot(const T* a, const T* b, int count) {
  T product = 0;
  kernels<T>().dot_rows({a, 0, 1, count}, b, &product);
  return product;
}

template <class T>
T largest_magnitude(const T* x, int count) {
  T largest = 0;
  for (int i = 0; i < count; ++i) largest = std::max(largest, std::abs(x[i]));
  return largest;
}

/// For positive numbers.
template <class T>
T largest_over_least(const T* x, int count) {
  T least = x[0];
  for (int i = 1; i < count; ++i) least = std::min(least, x[i]);
  return largest_magnitude(x, count) / least;
}

template <class T>
bool all_finite(const T* x, int count) {
  int faults = 0;
  for (int i = 0; i < count; ++i) faults += std::abs(x[i]) < kInfinity<T> ? 0 : 1;
  return faults == 0;
}

/// `count` if all are zero.
template <class T>
int first_nonzero(const T* x, int count) {
  int i = 0;
  while (i < count && x[i] == 0) ++i;
  return i;
}

}  // namespace peddpc::detail
