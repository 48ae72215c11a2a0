// What a plan needs in order to follow a setpoint that goes on moving beyond its last column.
//
// For a ramp of slope v, the cost from a state on gains the term 2·v·sᵀx, and each move the push
// v·π. Both come from the preview's recursion, by a few steps a tick since the ramp began. So
// a ramp is expected to go on for a few times as long as it has lasted, and a short one is nearly a
// step.
//
// A model whose gain is wrong would still leave an error. That is integrated into a trim of the
// setpoint, which is a number of ticks of the ramp, and ends with it.
#pragma once

#include "peddpc/detail/auto/control/regulator.hpp"

namespace peddpc::detail {

/// All its signals are scaled.
template <class T>
class Ramp {
 public:
  constexpr Ramp(Arena<T>& arena, const AutoSizes& sizes, const Dynamics<T>& dynamics,
                 const Regulator<T>& regulator)
      : sizes_(sizes),
        dynamics_(dynamics),
        regulator_(regulator),
        costs_(arena.kept.take(sizes.states, sizes.outputs)),
        pushes_(arena.kept.take_packed(sizes.inputs * sizes.outputs)),
        slopes_(arena.kept.take_packed(sizes.outputs)),
        trims_(arena.kept.take_packed(sizes.outputs)) {}

  void clear();
  /// Takes a tick's slope of an output's last setpoint, and the output's error on that tick.
  void follow(int output, T slope, T error);

  /// How far above the setpoint to aim.
  [[nodiscard]] T trim(int output) const { return trims_[output] * slopes_[output]; }
  [[nodiscard]] T slope(int output) const { return slopes_[output]; }
  [[nodiscard]] bool moves() const;
  /// Adds the ramps' part to the linear term of the cost at the last column, and to the pushes of
  /// that tick and of those after it.
  void add_to(T* linear, T* pushes, int ticks) const;

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.reals(slopes_, sizes_.outputs);
    archive.rows(costs_, sizes_.outputs, sizes_.states);
    archive.reals(trims_, sizes_.outputs);
  }

 private:
  [[nodiscard]] T* cost(int output) const { return costs_ + output * padded(sizes_.states); }
  void forget(int output);

  const AutoSizes& sizes_;
  const Dynamics<T>& dynamics_;
  const Regulator<T>& regulator_;
  T* costs_;   ///< s, for each output.
  T* pushes_;  ///< π, likewise.
  T* slopes_;
  T* trims_;  ///< In ticks.
};

}  // namespace peddpc::detail
