// The best feedback for the dynamics over an endless horizon, move = −K·x, by one step of the
// Riccati recursion a tick. A tick costs errorᵀ·Q·error + moveᵀ·R·move.
//
// The cost from a state on is xᵀPx. A move that differs from the feedback's by c adds cᵀHc to that,
// whatever came before. The curvature H = R + Bᵀ(P + Q)B is LLᵀ, with L upper triangular, so that
// no move depends on a later entry of Lᵀc.
#pragma once

#include "peddpc/detail/auto/control/dynamics.hpp"
#include "peddpc/detail/symmetric.hpp"
#include "peddpc/settings.hpp"

namespace peddpc::detail {

template <class T>
class Regulator {
 public:
  constexpr Regulator(Arena<T>& arena, const AutoSizes& sizes, const Dynamics<T>& dynamics)
      : sizes_(sizes),
        dynamics_(dynamics),
        output_weight_(arena.kept.take(sizes.outputs * sizes.outputs)),
        move_weight_(arena.kept.take(sizes.inputs * sizes.inputs)),
        cost_(arena.kept, sizes.states),
        feedback_(arena.kept.take(sizes.states, sizes.inputs)),
        root_(arena.kept.take(sizes.inputs * sizes.inputs)),
        products_(arena.scratch.take(sizes.states, sizes.outputs + sizes.inputs)),
        corner_(arena.scratch.take((sizes.outputs + sizes.inputs) * sizes.outputs)) {}

  /// The feedback follows over the next steps.
  void configure(const BasicSettings<T>& settings);
  /// Starts the recursion again, from a horizon of no ticks.
  void clear();
  /// After `clear`, starts it from the cost of holding the input for some ticks, so that its first
  /// step already sees beyond a dead time.
  void prime(int ticks);
  /// Takes the stride if the controller chose it, and otherwise 0. The move weight of a chosen one
  /// is that of a sample.
  void set_chosen_stride(int stride) { chosen_stride_ = stride; }
  /// The samples that the settings take a tick to have.
  [[nodiscard]] int samples() const { return std::max(chosen_stride_, 1); }
  /// The dynamics have changed.
  void unsettle();
  /// One step, unless the last one hardly changed the cost and nothing has changed since. `noise`
  /// is the sensors' standard deviation, which makes the moves of a chosen stride dearer.
  void improve(T noise);
  /// As many steps as it takes to forget the start.
  void settle(T noise);

  /// LᵀK, a row for each input.
  [[nodiscard]] Rows<const T> feedback() const {
    return {feedback_, padded(sizes_.states), sizes_.inputs, padded(sizes_.states)};
  }
  /// x ← L⁻¹x, and x ← L⁻ᵀx.
  void whiten(T* x) const;
  void colour(T* x) const;

  /// The entry of K that takes an output's error to an input's move.
  [[nodiscard]] T error_gain(int input, int output) const;
  /// For a cost with the linear term 2·linearᵀx after a tick: takes that term back to before the
  /// tick, and writes the correction, times Lᵀ, that it calls for.
  void step_back(T* linear, T* push) const;

  [[nodiscard]] const Symmetric<T>& cost() const { return cost_; }
  /// The last step hardly changed the cost, so the feedback really comes to that.
  [[nodiscard]] bool settled() const { return pending_ == 0; }
  /// It has taken no step since the dynamics changed.
  [[nodiscard]] bool behind() const { return behind_; }
  /// R is this part of the move weight.
  [[nodiscard]] T share() const { return share_; }
  [[nodiscard]] constexpr const T* output_weight() const { return output_weight_; }
  [[nodiscard]] const T* move_weight() const { return move_weight_; }
  /// The ratio of the curvature's largest pivot to its smallest.
  [[nodiscard]] T condition() const;

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.integer(pending_, 0, kSettlingSteps);
    archive.flag(behind_);
    archive.reals(&share_, 1);
    cost_.transfer(archive);
    // Release 0.2 stored both triangles, and its snapshots must fit a buffer of this one's size.
    archive.unused(0, sizes_.states * (sizes_.states - 1) / 2);
    archive.rows(feedback_, sizes_.inputs, sizes_.states);
    archive.reals(root_, sizes_.inputs * sizes_.inputs);
  }

 private:
  static constexpr int kSettlingSteps = 500;

  void factor_curvature();
  void pull_back_cost();
  [[nodiscard]] T* row(T* rows, int i) const { return rows + i * padded(sizes_.states); }

  const AutoSizes& sizes_;
  const Dynamics<T>& dynamics_;
  T* output_weight_;
  T* move_weight_;
  Symmetric<T> cost_;
  T* feedback_;  ///< LᵀK.
  T* root_;      ///< L, row by row, with the inverses of its diagonal.
  T* products_;  ///< Of the cost with the dynamics' dense columns.
  T* corner_;    ///< Of those products with A's dense columns.
  T share_ = 1;
  int chosen_stride_ = 0;
  bool behind_ = false;
  int pending_ = 0;  ///< The least steps still to take.
};

}  // namespace peddpc::detail
