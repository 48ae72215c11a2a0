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
//   begin(i, x)         the coefficients for row i, from the vectors' final entries in column i;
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

template <class Operation>
PEDDPC_INLINE auto pivots(const Operation& operation, int i) {
  constexpr int kVectors = std::tuple_size_v<decltype(operation.vectors)>;
  std::array<std::remove_reference_t<decltype(*operation.vectors[0])>, kVectors> x;
  for (int v = 0; v < kVectors; ++v) x[v] = operation.vectors[v][i];
  return x;
}

/// The corner of a whole block, with the vectors' entries in registers. Each row waits for the one
/// before, so a trip through memory here would set the pace of the whole sweep.
template <class T, class Operation>
PEDDPC_INLINE void scalar_corner(const Triangle<T>& factor, int top, Operation& operation,
                                 RowStep<T, Operation>* steps) {
  constexpr int kShift = Operation::kShift;
  std::array<decltype(pivots(operation, 0)), kPadding> x;
  PEDDPC_UNROLL
  for (int j = 0; j < kPadding; ++j) x[j] = pivots(operation, top + j);
  T* row = factor.row(top);
  const int stride = factor.width - top;
  PEDDPC_UNROLL
  for (int r = 0; r < kPadding; ++r, row += stride) {
    const T* from =
        kShift == 0 ? row : (r + 1 < kPadding ? row + stride : factor.row(top + kPadding)) + 1;
    const auto step = operation.begin(top + r, x[r]);
    steps[r] = {from, row, step};
    PEDDPC_UNROLL
    for (int j = r + 1; j < kPadding; ++j) {
      T u = from[top + j];
      Operation::apply(step, u, x[j].data());
      if constexpr (Operation::kWrites) row[top + j] = u;
    }
  }
}

/// The same where one register holds a row of the corner. The vectors' entries up to the diagonal
/// have had their turn, so only the row's need to be kept from changing.
template <class T, class Operation>
PEDDPC_INLINE void packed_corner(const Triangle<T>& factor, int top, Operation& operation,
                                 RowStep<T, Operation>* steps) {
  constexpr int kShift = Operation::kShift;
  constexpr int kVectors = std::tuple_size_v<decltype(operation.vectors)>;
  constexpr Pack<T, 8> kColumns = {0, 1, 2, 3, 4, 5, 6, 7};
  std::array<Pack<T, 8>, kVectors> x;
  PEDDPC_UNROLL
  for (int v = 0; v < kVectors; ++v) x[v] = load<8>(operation.vectors[v] + top);
  T* row = factor.row(top);
  const int stride = factor.width - top;
  PEDDPC_UNROLL
  for (int r = 0; r < 8; ++r, row += stride) {
    const T* from = kShift == 0 ? row : (r < 7 ? row + stride : factor.row(top + 8)) + 1;
    std::array<T, kVectors> lead;
    PEDDPC_UNROLL
    for (int v = 0; v < kVectors; ++v) lead[v] = x[v][r];
    const auto step = operation.begin(top + r, lead);
    steps[r] = {from, row, step};
    if (r == 7) break;
    auto u = load<8>(from + top);
    Operation::apply(step, u, x.data());
    store<8>(row + top, kColumns > static_cast<T>(r) ? u : Pack<T, 8>{});
  }
}

template <int Width, class T, class Operation>
PEDDPC_INLINE void whole_corner(const Triangle<T>& factor, int top, Operation& operation,
                                RowStep<T, Operation>* steps) {
  if constexpr (Width == 8 && Operation::kWrites) {
    packed_corner(factor, top, operation, steps);
  } else {
    scalar_corner(factor, top, operation, steps);
  }
}

/// Rows [first, last) in blocks: the block's own corner one number at a time, which fixes its
/// coefficients, and then the rest of its rows at full width. The blocking does not affect the
/// bits.
template <int Width, class T, class Operation>
PEDDPC_INLINE void sweep(const Triangle<T> factor, int first, int last, Operation& operation) {
  constexpr int kCount = Width == 1 && Operation::kWrites ? 2 : 4;  // What the registers hold.
  constexpr int kBlock = Width == 1 ? kCount : kPadding;
  constexpr int kShift = Operation::kShift;
  const int end = padded(factor.size);
  std::array<RowStep<T, Operation>, kBlock> steps;
  for (int top = first; top < last;) {
    int edge = Width == 1 ? top + kBlock : top / kBlock * kBlock + kBlock;
    const int count = std::min(edge, last) - top;
    if (Width == 1 && count < kBlock) edge = end;
    if (Width > 1 && count == kBlock) {
      whole_corner<Width>(factor, top, operation, steps.data());
    } else {
      for (int r = 0; r < count; ++r) {
        const int i = top + r;
        steps[r] = {factor.row(i + kShift) + kShift, factor.row(i),
                    operation.begin(i, pivots(operation, i))};
        apply_rows<1, 1>(operation, &steps[r], i + 1, edge);
      }
    }
    int r = 0;
    for (; r + kCount <= count; r += kCount)
      apply_rows<Width, kCount>(operation, &steps[r], edge, end);
    for (; Width > 1 && r < count; ++r) apply_rows<Width, 1>(operation, &steps[r], edge, end);
    top += count;
  }
}

template <class T>
struct Eliminate {
  static constexpr bool kWrites = false;
  static constexpr int kShift = 0;
  using Step = T;
  std::array<T*, 1> vectors;

  [[nodiscard]] PEDDPC_INLINE Step begin(int i, std::array<T, 1> x) const {
    return vectors[0][i] = x[0];
  }
  template <class P>
  PEDDPC_INLINE static void apply(const Step& weight, P& u, P* x) {
    x[0] -= weight * u;
  }
};

/// As Eliminate, with given weights.
template <class T>
struct Accumulate : Eliminate<T> {
  const T* weights;

  [[nodiscard]] PEDDPC_INLINE T begin(int i, std::array<T, 1> y) const {
    this->vectors[0][i] = y[0] + weights[i];
    return -weights[i];
  }
};

template <class T, int Shift>
struct Update {
  static constexpr bool kWrites = true;
  static constexpr int kShift = Shift;
  using Step = Rotation<T>;
  std::array<T*, 1> vectors;
  T* inverse_pivots;
  T level = 1;
  T* log = nullptr;

  PEDDPC_INLINE Step begin(int i, std::array<T, 1> x) {
    T inverse_pivot = inverse_pivots[i + Shift];
    const Step step = rotate(x[0], inverse_pivot, level);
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
  using Step = Rotation<T>;
  T* inverse_pivots;
  T level = -1;

  PEDDPC_INLINE Step begin(int i, T pivot) {
    if (level + pivot * (pivot * inverse_pivots[i]) < level * std::numeric_limits<T>::epsilon()) {
      return rotate(pivot, inverse_pivots[i], level);
    }
    return {pivot, 1, 0};  // Nothing but rounding would be left of this pivot: leave its row alone.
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

  PEDDPC_INLINE Step begin(int i, std::array<T, 2> x) {
    return {update.begin(i, {x[0]}), downdate.begin(i, x[1])};
  }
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
void replace(const Triangle<T>& factor, T* entering, T* leaving) {
  Replace<T> operation{
      {entering, leaving}, {{entering}, factor.inverse_pivots}, {factor.inverse_pivots}};
  sweep<Width>(factor, 0, factor.size, operation);
}

template <class T, int Width>
void eliminate(const Triangle<T>& factor, T* x, int first, int last) {
  Eliminate<T> operation{{x}};
  sweep<Width>(factor, first, last, operation);
}

template <class T, int Width>
void add_transposed_product(const Triangle<T>& factor, const T* x, int first, T* y) {
  Accumulate<T> operation{{{y}}, x};
  sweep<Width>(factor, first, factor.size, operation);
}

template <class T, int Width>
void back_substitute(const Triangle<T>& factor, T* x) {
  substitute_back<T, Width>([factor](int i) { return factor.row(i); },
                            [](int, T value) { return value; }, factor.size, x);
}

}  // namespace peddpc::detail::simd
