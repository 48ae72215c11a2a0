// One tick's problem, as a least-distance problem.
//
// The plan is what the regulator's feedback would do, plus a correction on each tick of the
// horizon. With x for the corrections times Lᵀ, the cost is a constant plus ‖x‖². A correction has
// the same effect on whichever tick it comes, so one response for each input gives every row's
// normal. Each limit on an output has one more entry of x, by which it gives way at a price.
//
// Near the setpoint there is no problem to solve. The cost is the sum of all squared moves and
// errors to come, so none of them can be larger than it allows, and that may rule out every limit.
#pragma once

#include "peddpc/detail/auto/control/target.hpp"
#include "peddpc/detail/auto/estimate/history.hpp"
#include "peddpc/detail/planning/limits.hpp"

namespace peddpc::detail {

template <class T>
class Forecast final : public Constraints<T> {
 public:
  constexpr Forecast(Arena<T>& arena, const AutoSizes& sizes, const T* scales,
                     const Limits<T>& limits, const Dynamics<T>& dynamics,
                     const Regulator<T>& regulator)
      : sizes_(sizes),
        scales_(scales),
        limits_(limits),
        dynamics_(dynamics),
        regulator_(regulator),
        state_(arena.kept.take(sizes.states)),
        origin_(arena.kept.take(sizes.inputs + sizes.outputs)),
        pushes_(arena.kept.take(sizes.planned_inputs)),
        free_(arena.scratch.take(sizes.planned_rows)),
        responses_(arena.scratch.take(sizes.planned_rows, sizes.inputs)),
        plan_(arena.scratch.take(sizes.planned_rows)),
        normal_(arena.scratch.take(sizes.qp_dimension)),
        moving_(arena.scratch.take(sizes.states)),
        give_(arena.scratch.take(sizes.output_limit_rows())) {}

  /// Finds the plant's state from this past. Without one, it goes on from the last tick's state.
  void observe(const History<T>& history, const T* past);
  /// The outputs of the next tick, if it has this input.
  void expect(const T* input, T* outputs) const;

  /// Heads for this part of the way to the target's first tick. Returns the cost with no
  /// correction, which on a ramp lacks a constant.
  T aim(const Target<T>& target, T part);
  /// Whether that cost is too small for the feedback to reach any limit. If so, `free_input` is the
  /// plan's first.
  bool stays_clear(T cost, const InputSet<T>& inputs);
  /// Otherwise this sets up the problem.
  void pose();
  /// The last sample's scaled distances from the target's last tick.
  [[nodiscard]] const T* errors() const { return state_ + dynamics_.first_error(); }
  /// Their size, in scales of the output with the most weight, and by how much these shifts of the
  /// outputs made it grow.
  struct Progress {
    T size;
    T growth;
  };
  [[nodiscard]] Progress progress(const T* shifts) const;
  /// The first input at x = 0, until the scratch memory is next used.
  [[nodiscard]] const T* free_input() const { return free_; }
  /// The plan at x, over the whole horizon.
  void trajectory(const T* x, MatrixSpan<T> inputs, MatrixSpan<T> outputs);

  void evaluate(const T* x, int rows, T* values) override;
  void add_normals(T* weights, T* x) override;
  void normals(Span<const int> rows, int first, const Rows<T>& out) override;

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.reals(state_, sizes_.states);
  }

 private:
  void feed_back(const T* state, const T* pushes, int count, T* moves) const;
  T preview(const Target<T>& target);
  void roll(const T* pushes, int count, const T* origin, const Rows<T>& inputs,
            const Rows<T>& outputs);
  void roll_plan(const T* pushes, int count, const T* origin, T* plan);
  void find_responses();
  /// How the plan changes with an entry of x on the first tick. Most ticks never ask.
  const T* response(int input) {
    if (!has_responses_) find_responses();
    return responses_ + input * padded(sizes_.planned_rows);
  }
  void add_plan_normal(T* x);
  [[nodiscard]] T weigh(const T* errors, T* weighted) const;
  [[nodiscard]] int first_soft_row() const {
    return sizes_.exclusion_row() - sizes_.output_limit_rows();
  }

  const AutoSizes& sizes_;
  const T* scales_;
  const Limits<T>& limits_;
  const Dynamics<T>& dynamics_;
  const Regulator<T>& regulator_;
  T* state_;
  T* origin_;  ///< The last sample's inputs and outputs.
  T* pushes_;  ///< The corrections, times Lᵀ, that a preview or a ramp calls for.
  T* free_;    ///< The plan at x = 0.
  T* responses_;
  T* plan_;
  T* normal_;
  T* moving_;
  T* give_;  ///< How far a unit of x moves each limit on an output.
  bool has_responses_ = false;
  bool pushed_ = false;  ///< Some of the pushes may not be zero.
};

}  // namespace peddpc::detail
