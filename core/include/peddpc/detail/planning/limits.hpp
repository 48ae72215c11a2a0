// The rows on a plan: 𝕌, the rate limit and 𝕐 in blocks that repeat tick by tick, then the
// exclusion constraint, and the first output, which is never bounded and only there to be read.
#pragma once

#include <array>
#include <cstdint>

#include "peddpc/detail/planning/input_set.hpp"
#include "peddpc/detail/planning/linear_map.hpp"
#include "peddpc/detail/signals/region.hpp"

namespace peddpc::detail {

/// Arrays with a number a row have `Sizes::limit_rows` of them.
template <class T>
class Limits {
 public:
  constexpr Limits(Arena<T>& arena, const Sizes& sizes, const Units<T>& units,
                   const InputSet<T>& inputs)
      : sizes_(sizes),
        units_(units),
        inputs_(inputs),
        outputs_(arena, sizes.outputs, sizes.output_faces),
        margins_(arena.kept.take(sizes.outputs)),
        plane_normal_(arena.kept.take(sizes.inputs)) {}

  void configure(const RegionView<T>& outputs, Span<const T> margins);
  [[nodiscard]] constexpr const Region<T>& outputs() const { return outputs_; }
  [[nodiscard]] Span<const T> margins() const { return {margins_, sizes_.outputs}; }

  /// This tick's bounds, and the factors that take each row to scaled units. `terminal_input` is
  /// for sizes that pin it, or else null.
  void bounds(const T* terminal_input, T* lower, T* upper, T* scales) const;
  /// Writes what a scaled unit is on each row of 𝕐.
  void output_sizes(T* sizes) const;
  /// Moves a guess on by a tick: what was active at tick 1 is expected at tick 0, and still
  /// watched.
  void shift(int* states) const;

  /// The exclusion row is this vector times the first input.
  [[nodiscard]] T* plane_normal() const { return plane_normal_; }

  void values(const T* plan, T* values) const;
  /// on_plan ← Σ weights[i]·row i.
  void combine(const T* weights, T* on_plan) const;
  /// on_plan ← one row.
  void row(int row, T* on_plan) const;

 private:
  enum Kind {
    input_box,
    input_faces,
    rates,
    output_box,
    output_faces,
    exclusion,
    first_output,
    kinds
  };

  /// Rows [start, end), `width` for each tick. The limits on the sizes keep them within 16 bits.
  struct Block {
    std::int16_t start = 0;
    std::int16_t end = 0;
    std::int16_t width = 0;
  };
  struct Bound {
    T lower;
    T upper;
    T size;
  };

  [[nodiscard]] Bound bound(int kind, int index) const;

  const Sizes& sizes_;
  const Units<T>& units_;
  const InputSet<T>& inputs_;
  Region<T> outputs_;
  T* margins_;
  T* plane_normal_;
  std::array<Block, kinds> blocks_{};
  LinearMap<T, kinds + 1> map_;
};

}  // namespace peddpc::detail
