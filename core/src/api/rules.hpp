// The terms in which the rules on a user's values are written.
#pragma once

#include <algorithm>
#include <cstdint>

#include "api/validation.hpp"
#include "peddpc/detail/compiler.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

/// What each number of an array must be. A bound may also be infinite.
enum class Kind : std::uint8_t { finite, positive, not_negative, bound, positive_bound, weight };

// The rules run once, so they are written for size: no copies of these tests, and none of the
// standard algorithms, whose loops are unrolled.
template <class T>
PEDDPC_NOINLINE bool positive(T value) {
  return value > 0 && usable(value) && usable(1 / value);
}

template <class T>
PEDDPC_NOINLINE bool is(Kind kind, T value) {
  switch (kind) {
    case Kind::positive: return positive(value);
    case Kind::not_negative: return value >= 0 && usable(value);
    case Kind::bound: return std::isinf(value) || usable(value);
    case Kind::positive_bound: return value == kInfinity<T> || positive(value);
    default: return usable(value);
  }
}

/// The least eigenvalue of a symmetric weight, over the rounding in its entries. It is below −1 if
/// the weight is indefinite or not symmetric, and above 1 if it is positive definite.
template <class T>
T definiteness(Span<const T> weight, int channels);

/// One number for all, one for each of `count`, or for a weight also a whole matrix.
template <class T>
bool is_array(Kind kind, Span<const T> values, int count);

template <class T>
bool all_usable(MatrixSpan<const T> matrix, int first = 0);

template <class T>
PEDDPC_NOINLINE int how_many(Kind kind, Span<const T> values) {
  int count = 0;
  for (const T value : values) count += is(kind, value) ? 1 : 0;
  return count;
}

template <class T>
bool any_finite(Span<const T> values) {
  return how_many(Kind::finite, values) > 0;
}

template <class T>
bool is_zero(Span<const T> values) {
  return first_nonzero(values.data(), values.size()) == values.size();
}

template <class T>
struct ArrayRule {
  Span<const T> BasicSettings<T>::*field;
  Extent rows;
  Extent cols;
  Kind kind;
  Error error;
};

template <class T>
Error check_arrays(Span<const ArrayRule<T>> rules, const Sizes& sizes, const BasicSettings<T>& s) {
  for (const ArrayRule<T>& rule : rules) {
    const int count = size_of(rule.rows, sizes) * size_of(rule.cols, sizes);
    if (!is_array(rule.kind, s.*rule.field, count)) return rule.error;
  }
  return {};
}

#define PEDDPC_RULE(name, rows, cols, kind, rule)                                               \
  ArrayRule<T> {                                                                                \
    &BasicSettings<T>::name, Extent::rows, Extent::cols, Kind::kind, PEDDPC_REFUSE(#name, rule) \
  }
#define PEDDPC_WEIGHT(name, rows)      \
  PEDDPC_RULE(name, rows, one, weight, \
              "must be finite, symmetric and positive semidefinite, a row a channel")
#define PEDDPC_EACH(name, rows, kind, what) PEDDPC_RULE(name, rows, one, kind, "needs a " what)

}  // namespace peddpc::detail
