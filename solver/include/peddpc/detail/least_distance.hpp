// The form to which every QP here is brought:
//
//   minimise ‖x − centre‖²  subject to  lowerᵢ ≤ nᵢᵀx + offsetᵢ ≤ upperᵢ.
//
// The normals nᵢ are behind an interface, because most of them are never needed.
#pragma once

#include <cstddef>

#include "peddpc/detail/arena.hpp"
#include "peddpc/span.hpp"

namespace peddpc::detail {

/// Evenly spaced rows of numbers. They may overlap, which makes a Hankel matrix of a plain signal.
template <class T>
struct Rows {
  T* first = nullptr;
  std::ptrdiff_t stride = 0;
  int count = 0;
  int length = 0;

  [[nodiscard]] T* operator[](int i) const { return first + i * stride; }
};

/// Every vector is padded with zeros.
template <class T>
class Constraints {
 public:
  /// values[i] ← nᵢᵀx + offsetᵢ, for at least the first `rows`.
  virtual void evaluate(const T* x, int rows, T* values) = 0;
  /// x ← x + Σ weights[i]·nᵢ. It may destroy the weights.
  virtual void add_normals(T* weights, T* x) = 0;
  /// Writes the normals of some rows as the columns of `out`, from their entry `first` on.
  virtual void normals(Span<const int> rows, int first, const Rows<T>& out) = 0;

 protected:
  constexpr Constraints() = default;
  ~Constraints() = default;
};

template <class T>
struct LeastDistanceProblem {
  constexpr LeastDistanceProblem(Arena<T>& arena, Constraints<T>* normals, int max_dimension,
                                 int max_rows)
      : constraints(normals),
        dimension(max_dimension),
        rows(max_rows),
        centre(arena.kept.take(max_dimension)),
        lower(arena.kept.take(max_rows)),
        upper(arena.kept.take(max_rows)),
        scales(arena.kept.take(max_rows)) {}

  Constraints<T>* constraints;
  int dimension;
  int rows;
  T* centre;
  T* lower;  ///< Never above `upper`.
  T* upper;
  /// Bring the rows' values to common units.
  T* scales;
  /// In those units, a violation below tolerance × the largest value is none.
  T tolerance = 0;
};

}  // namespace peddpc::detail
