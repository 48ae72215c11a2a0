// The QR factor of [F·H; √λα·I], with one row and column for each Hankel column.
//
// A slide drops the first column, which is a rank-one update of the rest, and appends a last one.
// There is no downdate and every entry is gone after one window, so rounding cannot build up.
// With UᵀDU for the factor, x = [D^½·U·α; s].
#pragma once

#include "peddpc/detail/formulation.hpp"
#include "peddpc/detail/sliding_factor.hpp"
#include "peddpc/detail/triangular_factor.hpp"

namespace peddpc::detail {

template <class T>
class ColumnFactor final : public SlidingFactor<T> {
 public:
  /// Takes no memory for sizes that call for the other factor.
  constexpr ColumnFactor(Arena<T>& arena, const Sizes& sizes, const Window<T>& window,
                         const Formulation<T>& formulation)
      : sizes_(sizes),
        window_(window),
        formulation_(formulation),
        factor_(arena, capacity()),
        equalities_(arena.reals(sizes.equality_rows, capacity())),
        roots_(arena.reals(capacity())),
        rotations_(arena.reals(3 * capacity())),
        work_(arena.reals(capacity())),
        column_(arena.reals(sizes.by_rows ? 0 : sizes.column_length)),
        rows_(arena.reals(sizes.by_rows ? 0 : sizes.rows)) {}

  void clear(T magnitude) override;
  void slide(const Change& change) override;
  T prepare(T* centre) override;
  [[nodiscard]] T condition() const override;
  void equality_normal(int row, T* normal) const override;
  T pull_back(const T* on_distances, T* normal) override;
  void distances(const T* x, T* distances) override;
  T* column(const T* x) override;

  [[nodiscard]] const TriangularFactor<T>& factor() const { return factor_; }

 private:
  [[nodiscard]] constexpr int capacity() const { return sizes_.by_rows ? 0 : sizes_.columns; }
  void drop_first();
  void append(int column);
  void transform(T* out);
  void combine(const T* x, int input_ticks, int output_ticks);

  const Sizes& sizes_;
  const Window<T>& window_;
  const Formulation<T>& formulation_;
  TriangularFactor<T> factor_;
  T* equalities_;  ///< D⁻¹U⁻ᵀ(E·H)ᵀ, which rides through each sweep and so is never solved for.
  T* roots_;  ///< D^−½.
  T* rotations_;
  T* work_;
  T* column_;
  T* rows_;
};

}  // namespace peddpc::detail
