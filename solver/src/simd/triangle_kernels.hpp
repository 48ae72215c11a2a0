// Kernels on a triangular factor. All but back substitution are one sweep down the rows, with a
// different operation between each row and one or two work vectors.
#pragma once

#include <limits>

#include "../kernels.hpp"
#include "pack.hpp"
#include "row_kernels.hpp"

namespace peddpc::detail::simd {

// An operation has
//   vectors             the work vectors;
//   begin(i)            the coefficients for row i, once the vectors are final in column i;
//   apply(step, u, x)   what happens to a piece u of the row and the pieces x of the vectors;
//   kWrites, kShift     whether the row changes, and whether it comes from one row and column on.

template <class T, class Operation>
struct RowStep {
  const T* from;
  T* to;
  typename Operation::Step step;
};

/// Applies `Count` consecutive rows to columns [begin, end). The vectors make one trip through the
/// registers for all of them.
template <int Width, int Count, class T, class Operation>
PEDDPC_INLINE void apply_rows(const Operation& operation, const RowStep<T, Operation>* steps,
                              int begin, int end) {
  constexpr int kVectors = std::tuple_size_v<decltype(operation.vectors)>;
  std::array<RowStep<T, Operation>, Count> rows;
  PEDDPC_UNROLL
  for (int r = 0; r < Count; ++r) rows[r] = steps[r];
  for (int j = begin; j < end; j += Width) {
    std::array<Pack<T, Width>, kVectors> x;
    PEDDPC_UNROLL
    for (int v = 0; v < kVectors; ++v) x[v] = load<Width>(operation.vectors[v] + j);
    PEDDPC_UNROLL
    for (int r = 0; r < Count; ++r) {
      auto u = load<Width>(rows[r].from + j);
      Operation::apply(rows[r].step, u, x.data());
      if constexpr (Operation::kWrites) store<Width>(rows[r].to + j, u);
    }
    PEDDPC_UNROLL
    for (int v = 0; v < kVectors; ++v) store<Width>(operation.vectors[v] + j, x[v]);
  }
}

/// Rows [first, last) in blocks of kLanes: the block's own corner one number at a time, which fixes
/// its coefficients, and then the rest of its rows at full width.
template <int Width, class T, class Operation>
PEDDPC_INLINE void sweep(const Triangle<T> factor, int first, int last, Operation& operation) {
  constexpr int kCount = Width == 1 ? 2 : 4;
  constexpr int kShift = Operation::kShift;
  const int end = padded(factor.size);
  for (int top = first; top < last;) {
    const int edge = std::min(top / kLanes * kLanes + kLanes, end);
    const int count = std::min(edge, last) - top;
    std::array<RowStep<T, Operation>, kLanes> steps;
    for (int r = 0; r < count; ++r) {
      const int i = top + r;
      steps[r] = {factor.row(i + kShift) + kShift, factor.row(i), operation.begin(i)};
      apply_rows<1, 1>(operation, &steps[r], i + 1, edge);
    }
    int r = 0;
    for (; r + kCount <= count; r += kCount)
      apply_rows<Width, kCount>(operation, &steps[r], edge, end);
    for (; r < count; ++r) apply_rows<Width, 1>(operation, &steps[r], edge, end);
    top += count;
  }
}

template <class T, int Vectors>
struct Eliminate {
  static constexpr bool kWrites = false;
  static constexpr int kShift = 0;
  using Step = std::array<T, Vectors>;
  std::array<T*, Vectors> vectors;

  [[nodiscard]] PEDDPC_INLINE Step begin(int i) const {
    Step step;
    for (int v = 0; v < Vectors; ++v) step[v] = vectors[v][i];
    return step;
  }
  template <class P>
  PEDDPC_INLINE static void apply(const Step& step, P& u, P* x) {
    for (int v = 0; v < Vectors; ++v) x[v] -= step[v] * u;
  }
};

template <class T>
struct Accumulate {
  static constexpr bool kWrites = false;
  static constexpr int kShift = 0;
  using Step = T;
  std::array<T*, 1> vectors;
  const T* weights;

  [[nodiscard]] PEDDPC_INLINE Step begin(int i) const {
    vectors[0][i] += weights[i];
    return weights[i];
  }
  template <class P>
  PEDDPC_INLINE static void apply(const Step& weight, P& u, P* y) {
    y[0] += weight * u;
  }
};

/// The rotation that takes `pivot` into a row. `level` is the inverse weight of what is left of
/// the work vector: positive in an update, negative in a downdate.
template <class T>
PEDDPC_INLINE Rotation<T> rotate(T pivot, T& inverse_pivot, T& level) {
  const T ratio = pivot * inverse_pivot;
  const T before = level;
  level += pivot * ratio;
  const T weight = 1 / level;
  const T keep = before * weight;
  inverse_pivot *= keep;
  return {pivot, keep, ratio * weight};
}

template <class T, int Shift>
struct Update {
  static constexpr bool kWrites = true;
  static constexpr int kShift = Shift;
  using Step = Rotation<T>;
  std::array<T*, 1> vectors;
  T* inverse_pivots;
  T level = 1;
  T* log = nullptr;

  PEDDPC_INLINE Step begin(int i) {
    T inverse_pivot = inverse_pivots[i + Shift];
    const Step step = rotate(vectors[0][i], inverse_pivot, level);
    inverse_pivots[i] = inverse_pivot;
    if constexpr (Shift != 0) {
      *log++ = step.pivot;
      *log++ = step.keep;
      *log++ = step.take;
    }
    return step;
  }
  template <class P>
  PEDDPC_INLINE static void apply(const Step& step, P& u, P* x) {
    const P rest = x[0] - step.pivot * u;
    u = step.keep * u + step.take * x[0];
    x[0] = rest;
  }
};

/// Uses the new x for the new row, which is the stable order for a hyperbolic rotation.
template <class T>
struct Downdate {
  static constexpr bool kWrites = true;
  static constexpr int kShift = 0;
  using Step = Rotation<T>;
  std::array<T*, 1> vectors;
  T* inverse_pivots;
  T level = -1;
  bool exact = true;

  PEDDPC_INLINE Step begin(int i) {
    const T pivot = vectors[0][i];
    if (level + pivot * (pivot * inverse_pivots[i]) < level * std::numeric_limits<T>::epsilon()) {
      return rotate(pivot, inverse_pivots[i], level);
    }
    exact = false;  // Nothing but rounding would be left of this pivot: leave its row alone.
    return {pivot, 1, 0};
  }
  template <class P>
  PEDDPC_INLINE static void apply(const Step& step, P& u, P* x) {
    x[0] -= step.pivot * u;
    u += step.take * x[0];
  }
};

template <class T>
struct Replace {
  static constexpr bool kWrites = true;
  static constexpr int kShift = 0;
  using Step = std::array<Rotation<T>, 2>;
  std::array<T*, 2> vectors;
  Update<T, 0> update;
  Downdate<T> downdate;

  PEDDPC_INLINE Step begin(int i) { return {update.begin(i), downdate.begin(i)}; }
  template <class P>
  PEDDPC_INLINE static void apply(const Step& step, P& u, P* x) {
    Update<T, 0>::apply(step[0], u, x);
    Downdate<T>::apply(step[1], u, x + 1);
  }
};

/// `factor` has its new size already. The last column reads one place past its row, which holds the
/// first zero of the next.
template <class T, int Width>
void drop_first(const Triangle<T>& factor, T* x, T* rotations) {
  Update<T, 1> operation{{x}, factor.inverse_pivots, factor.inverse_pivots[0], rotations};
  sweep<Width>(factor, 0, factor.size, operation);
}

template <class T, int Width>
void update(const Triangle<T>& factor, T* x) {
  Update<T, 0> operation{{x}, factor.inverse_pivots};
  sweep<Width>(factor, 0, factor.size, operation);
}

template <class T, int Width>
bool downdate(const Triangle<T>& factor, T* x) {
  Downdate<T> operation{{x}, factor.inverse_pivots};
  sweep<Width>(factor, 0, factor.size, operation);
  return operation.exact;
}

template <class T, int Width>
bool replace(const Triangle<T>& factor, T* entering, T* leaving) {
  Replace<T> operation{
      {entering, leaving}, {{entering}, factor.inverse_pivots}, {{leaving}, factor.inverse_pivots}};
  sweep<Width>(factor, 0, factor.size, operation);
  return operation.downdate.exact;
}

template <class T, int Width>
void eliminate(const Triangle<T>& factor, T* x, int first, int last) {
  Eliminate<T, 1> operation{{x}};
  sweep<Width>(factor, first, last, operation);
}

template <class T, int Width>
void eliminate_pair(const Triangle<T>& factor, T* x, T* y) {
  Eliminate<T, 2> operation{{x, y}};
  sweep<Width>(factor, 0, factor.size, operation);
}

template <class T, int Width>
void add_transposed_product(const Triangle<T>& factor, const T* x, int first, T* y) {
  Accumulate<T> operation{{y}, x};
  sweep<Width>(factor, first, factor.size, operation);
}

template <class T, int Width>
void back_substitute(const Triangle<T>& factor, T* x) {
  substitute_back<T, Width>([factor](int i) { return factor.row(i); },
                            [](int, T value) { return value; }, factor.size, x);
}

}  // namespace peddpc::detail::simd
