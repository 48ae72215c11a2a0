// The QR factor of [F·H; √λα·I], with one row and column for each Hankel column.
//
// A slide drops the first column, which is a rank-one update of the rest, and appends a last one.
// There is no downdate and every entry is gone after one window, so rounding cannot build up.
// With UᵀDU for the factor, x = [D^½·U·α; s]. The normals of the QP's rows ride through each sweep
// as further columns of the factor, and so are never solved for.
#pragma once

#include "peddpc/detail/formulation.hpp"
#include "peddpc/detail/limits.hpp"
#include "peddpc/detail/sliding_factor.hpp"
#include "peddpc/detail/triangular_factor.hpp"

namespace peddpc::detail {

template <class T>
class ColumnFactor final : public SlidingFactor<T> {
 public:
  /// Takes no memory for sizes that call for the other factor.
  constexpr ColumnFactor(Arena<T>& arena, const Sizes& sizes, const Window<T>& window,
                         const Formulation<T>& formulation, const Limits<T>& limits)
      : sizes_(sizes),
        window_(window),
        formulation_(formulation),
        limits_(limits),
        factor_(arena.kept, if_used(sizes.columns)),
        normals_(arena.kept.take(sizes.qp_rows, if_used(sizes.qp_dimension))),
        offsets_(arena.kept.take(if_used(sizes.qp_rows))),
        roots_(arena.kept.take(if_used(sizes.columns))),
        work_(arena.kept.take(if_used(sizes.columns))),
        scratch_(arena.scratch.take(if_used(std::max(
            3 * sizes.columns, sizes.column_length + padded(sizes.rows) + sizes.planned_rows)))) {}

  void clear(T magnitude) override;
  void slide(const Change& change) override;
  T prepare(T* centre, bool excluding) override;
  [[nodiscard]] T condition() const override;
  /// Writes the plan at x, and returns its Hα as `Formulation::rows` leaves a column.
  T* solution(const T* x, T* plan);

  void evaluate(const T* x, T* values) override;
  void add_normals(T* weights, T* x) override;
  void normals(Span<const int> rows, int first, const Rows<T>& out) override;

  [[nodiscard]] const TriangularFactor<T>& factor() const { return factor_; }

 private:
  [[nodiscard]] constexpr int if_used(int count) const { return sizes_.by_rows ? 0 : count; }
  /// Entry i of every normal.
  [[nodiscard]] T* entries(int i) const { return normals_ + i * padded(sizes_.qp_rows); }
  // The scratch memory holds a sweep's rotations, or these.
  [[nodiscard]] T* column() const { return scratch_; }
  [[nodiscard]] T* rows() const { return column() + sizes_.column_length; }
  [[nodiscard]] T* plan() const { return rows() + padded(sizes_.rows); }

  void drop_first();
  void append(int place);
  void limit_changes(const T* distances, T* values) const;

  const Sizes& sizes_;
  const Window<T>& window_;
  const Formulation<T>& formulation_;
  const Limits<T>& limits_;
  TriangularFactor<T> factor_;
  T* normals_;  ///< One column each.
  T* offsets_;
  T* roots_;  ///< D^−½.
  T* work_;
  T* scratch_;
};

}  // namespace peddpc::detail
