// The factor of ZZᵀ + λα·Λ, where Z = [E; F; B]·H and the diagonal Λ is 1 on the rows that can give
// way (costs and planned outputs) and next to 0 on the others. Its size ignores the window.
//
// Eliminating the targets of E and F leaves the best B rows when there are no bounds, and the
// trailing block says what it costs to move them: ‖x‖², for a move of UᵀD^½·x/√λα.
#pragma once

#include "peddpc/detail/window/rolling_factor.hpp"
#include "peddpc/detail/window/sliding_factor.hpp"

namespace peddpc::detail {

template <class T>
class RowFactor final : public SlidingFactor<T> {
 public:
  constexpr RowFactor(Arena<T>& arena, const FactorSources<T>& sources)
      : sizes_(sources.sizes),
        window_(sources.window),
        formulation_(sources.formulation),
        limits_(sources.limits),
        rolling_(arena, sizes_.rows),
        entering_(arena.kept.take(sizes_.rows)),
        work_(arena.kept.take(sizes_.rows)),
        eliminated_(arena.kept.take(sizes_.rows)),
        spreads_(arena.kept.take(sizes_.planned_rows)),
        plan_(arena.kept.take(sizes_.planned_rows)),
        column_(arena.scratch.take(sizes_.column_length)),
        alpha_(arena.scratch.take(sizes_.columns)) {}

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
  [[nodiscard]] bool triangular() const override { return true; }

  [[nodiscard]] const TriangularFactor<T>& factor() const { return rolling_.factor(); }

  void transfer(Archive<T>& archive);

 private:
  T* read(int column, T* rows);
  void set_ridges(T magnitude, T* inverses) const;
  void plan_at(const T* x);
  const T* normal_of_plan();
  void input_normals(int row, int first, const Rows<T>& out);

  const WindowSizes& sizes_;
  const Window<T>& window_;
  const Formulation<T>& formulation_;
  const Limits<T>& limits_;
  RollingFactor<T> rolling_;
  T magnitude_ = 0;
  T* entering_;
  T* work_;
  T* eliminated_;  ///< The targets, after the rows of E and F.
  T* spreads_;     ///< (D/λα)^½ of the trailing block.
  T* plan_;
  T* column_;
  T* alpha_;
};

}  // namespace peddpc::detail
