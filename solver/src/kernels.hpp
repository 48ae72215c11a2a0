// The loops that take nearly all the time, as a table with one entry for each instruction set.
//
// Every table gives the same bits: a sum over a vector runs in eight lanes and folds them in a
// fixed order, and everything else is element by element.
#pragma once

#include <array>

#include "peddpc/detail/compiler.hpp"
#include "peddpc/detail/least_distance.hpp"
#include "peddpc/detail/tableau.hpp"
#include "peddpc/detail/triangular_factor.hpp"

namespace peddpc::detail {

/// The lanes of a sum, on every target.
inline constexpr int kLanes = 8;

/// Reflection r is I + factors[r]·vᵣvᵣᵀ.
template <class T>
struct Reflections {
  Rows<T> vectors;
  std::array<T, kPanel> factors;
  std::array<std::array<T, kPanel>, kPanel> products;  ///< vᵣᵀvₛ, for s < r.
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

template <class T>
struct Kernels {
  /// out[i] += rows[i]·x, where x is padded with zeros and the rows with anything finite.
  void (*dot_rows)(const Rows<const T>& rows, const T* x, T* out);
  /// y += Σ weights[i·weight_stride]·rows[i], in the order of the rows.
  void (*add_rows)(const Rows<const T>& rows, const T* weights, int weight_stride, T* y);
  /// The same for padded rows that taper; see `taper`.
  void (*add_tapered_rows)(const Rows<const T>& rows, const T* weights, T* y);
  /// The same for a Hankel matrix, whose stride is 1, and in an order of its own.
  void (*correlate)(const Rows<const T>& rows, const T* weights, int weight_stride, T* y);
  /// rows[i] += factor·weights[i]·x, where all are padded.
  void (*add_outer)(const Rows<T>& rows, T factor, const T* weights, const T* x);
  /// A step of Gram and Schmidt's method on padded rows: takes weights[i] times the first out of
  /// each later row i. weights[0] is the first's energy, plus the ridge.
  void (*project_out)(const Rows<T>& rows, T ridge, T* weights);
  /// triangle += aaᵀ + weight·bbᵀ, for two padded vectors. Its row i has i + 1 entries, padded.
  void (*add_squares)(const Rows<const T>& vectors, T weight, T* triangle);
  /// y += S·x, for a symmetric S whose row i has i + 1 entries. Each sum runs in the order of x.
  void (*add_packed_product)(const T* triangle, int size, const T* x, T* y);
  void (*copy_rows)(const Rows<const T>& rows, T* to, std::ptrdiff_t stride);
  /// Sweeps the first row through the others, each of which moves up by one. In the same pass, the
  /// last row becomes Σ weights[i]·(new row i). What is left of the first row goes to `rest`.
  void (*rotate_rows)(const Rows<T>& rows, const T* rotations, const T* weights, T* rest);

  /// Applies one Householder reflection, or kPanel in turn, to the rows of `head` and then `tail`.
  void (*reflect)(const Reflections<T>& reflections, const Rows<T>& head, const Rows<T>& tail);
  /// A Givens rotation of two padded vectors.
  void (*turn)(T* a, T* b, int length, T cosine, T sine);
  /// Back substitution with upper triangular rows. See `taper`.
  void (*solve_upper)(const Rows<const T>& rows, int tapering, const T* inverse_diagonal, T* x);

  // See TriangularFactor.
  void (*drop_first)(const Triangle<T>& factor, T* x, T* rotations);
  void (*update)(const Triangle<T>& factor, T* x);

  void (*replace)(const Triangle<T>& factor, T* entering, T* leaving);
  void (*eliminate)(const Triangle<T>& factor, T* x, int first, int last);

  void (*back_substitute)(const Triangle<T>& factor, T* x);
  void (*add_transposed_product)(const Triangle<T>& factor, const T* x, int first, T* y);
};

enum class InstructionSet { baseline, avx2, avx512 };

/// Each is defined in a file of its own, compiled for its instruction set.
template <class T, InstructionSet Set>
struct KernelTable {
  static const Kernels<T> kKernels;
};

#define PEDDPC_DECLARE_KERNELS(set)                                         \
  template <>                                                               \
  const Kernels<double> KernelTable<double, InstructionSet::set>::kKernels; \
  template <>                                                               \
  const Kernels<float> KernelTable<float, InstructionSet::set>::kKernels
PEDDPC_DECLARE_KERNELS(baseline);
PEDDPC_DECLARE_KERNELS(avx2);
PEDDPC_DECLARE_KERNELS(avx512);
#undef PEDDPC_DECLARE_KERNELS

/// The table for an instruction set, or null if this processor lacks it.
template <class T>
const Kernels<T>* kernels_for(InstructionSet set) {
#if defined(PEDDPC_DISPATCH)
  if (set == InstructionSet::avx512 && __builtin_cpu_supports("avx512f")) {
    return &KernelTable<T, InstructionSet::avx512>::kKernels;
  }
  if (set == InstructionSet::avx2 && __builtin_cpu_supports("avx2")) {
    return &KernelTable<T, InstructionSet::avx2>::kKernels;
  }
#endif
  return set == InstructionSet::baseline ? &KernelTable<T, InstructionSet::baseline>::kKernels
                                         : nullptr;
}

#if defined(PEDDPC_DISPATCH)

/// The widest table that this processor can run.
template <class T>
const Kernels<T>& kernels() {
  if (const auto* table = kernels_for<T>(InstructionSet::avx512)) return *table;
  if (const auto* table = kernels_for<T>(InstructionSet::avx2)) return *table;
  return KernelTable<T, InstructionSet::baseline>::kKernels;
}

#else

#define PEDDPC_FOR_EACH_KERNEL(X) \
  X(dot_rows);                    \
  X(add_rows);                    \
  X(add_tapered_rows);            \
  X(correlate);                   \
  X(add_outer);                   \
  X(project_out);                 \
  X(add_squares);                 \
  X(add_packed_product);          \
  X(copy_rows);                   \
  X(rotate_rows);                 \
  X(reflect);                     \
  X(turn);                        \
  X(solve_upper);                 \
  X(drop_first);                  \
  X(update);                      \
  X(replace);                     \
  X(eliminate);                   \
  X(back_substitute);             \
  X(add_transposed_product)

/// The only table, with each entry an object of its own. So a firmware links no kernel that it
/// does not call.
template <class T>
struct LooseKernels {
#define PEDDPC_DECLARE(name) static const decltype(Kernels<T>::name) name
  PEDDPC_FOR_EACH_KERNEL(PEDDPC_DECLARE);
#undef PEDDPC_DECLARE
};
extern template struct LooseKernels<double>;
extern template struct LooseKernels<float>;

template <class T>
constexpr LooseKernels<T> kernels() {
  return {};
}

#endif

}  // namespace peddpc::detail
