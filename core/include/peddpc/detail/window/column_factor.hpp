// The QR factor of [F·H; √λα·I], with one row and column for each Hankel column.
//
// A slide drops the first column, which is a rank-one update of the rest, and appends a last one.
// There is no downdate and every entry is gone after one window, so rounding cannot build up.
// With UᵀDU for the factor, x = [D^½·U·α; s]. The normals of the QP's rows ride through each sweep
// as further columns of the factor, and so are never solved for. A sweep only turns them, but for
// one entry that goes and one that comes, so their products follow at a cost of O(rows²).
#pragma once

#include "peddpc/detail/gram.hpp"
#include "peddpc/detail/triangular_factor.hpp"
#include "peddpc/detail/window/sliding_factor.hpp"

namespace peddpc::detail {

template <class T>
class ColumnFactor final : public SlidingFactor<T> {
 public:
  constexpr ColumnFactor(Arena<T>& arena, const FactorSources<T>& sources)
      : sizes_(sources.sizes),
        window_(sources.window),
        formulation_(sources.formulation),
        limits_(sources.limits),
        factor_(arena.kept, sizes_.columns),
        normals_(arena.kept.take(sizes_.qp_rows, sizes_.qp_dimension)),
        offsets_(arena.kept.take(sizes_.qp_rows)),
        roots_(arena.kept.take(sizes_.columns)),
        work_(arena.scratch.take(sizes_.columns)),
        rotations_(arena.scratch.take(3 * sizes_.columns)),
        column_(arena.scratch.take(std::max(sizes_.column_length, 2 * padded(sizes_.qp_rows)))),
        rows_(arena.scratch.take(sizes_.rows)),
        plan_(arena.scratch.take(sizes_.planned_rows)),
        gram_(arena, sizes_.keeps_products<T>() ? sizes_.exclusion_row() + 1 : 0) {}

  void clear(T magnitude) override;
  void slide(const Change& change) override;
  T prepare(T* centre, bool excluding) override;
  [[nodiscard]] T condition() const override;
  /// The plan at x, over the whole horizon. Not virtual, so that it costs no flash until it is
  /// called.
  void trajectory(const T* x, MatrixSpan<T> inputs, MatrixSpan<T> outputs);

  void evaluate(const T* x, int rows, T* values) override;
  void add_normals(T* weights, T* x) override;
  void normals(Span<const int> rows, int first, const Rows<T>& out) override;
  Gram<T>* gram() override { return gram_.size() > 0 ? &gram_ : nullptr; }

  [[nodiscard]] const TriangularFactor<T>& factor() const { return factor_; }

  void transfer(Archive<T>& archive);

 private:
  /// Entry i of every normal.
  [[nodiscard]] T* entries(int i) const { return normals_ + i * padded(sizes_.qp_rows); }

  T drop_first();
  void append(int place);
  void limit_changes(const T* distances, T* values) const;

  const WindowSizes& sizes_;
  const Window<T>& window_;
  const Formulation<T>& formulation_;
  const Limits<T>& limits_;
  TriangularFactor<T> factor_;
  T* normals_;  ///< One column each.
  T* offsets_;
  T* roots_;  ///< D^−½.
  T* work_;
  T* rotations_;
  T* column_;
  T* rows_;
  T* plan_;
  Gram<T> gram_;
};

}  // namespace peddpc::detail
