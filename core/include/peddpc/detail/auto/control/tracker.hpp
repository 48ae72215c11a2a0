// From what has been learned to a plan: predictor → dynamics → regulator → forecast → QP. It only
// reads the learner. Beside the plan runs the watch for an input that is stuck on a bound.
#pragma once

#include <cstdint>

#include "peddpc/detail/auto/actuate/actuator.hpp"
#include "peddpc/detail/auto/control/forecast.hpp"
#include "peddpc/detail/auto/control/levels.hpp"
#include "peddpc/detail/auto/control/spare.hpp"
#include "peddpc/detail/auto/control/stall.hpp"
#include "peddpc/detail/auto/estimate/learner.hpp"
#include "peddpc/detail/planning/planner.hpp"
#include "peddpc/detail/supervisor/supervisor.hpp"

namespace peddpc::detail {

template <class T>
class Tracker {
 public:
  constexpr Tracker(Arena<T>& arena, const AutoSizes& sizes, Supervisor<T>& supervisor,
                    const AutoLearner<T>& learner, const Actuator<T>& actuator)
      : sizes_(sizes),
        supervisor_(supervisor),
        learner_(learner),
        actuator_(actuator),
        dynamics_(arena, sizes),
        regulator_(arena.next_part(), sizes, dynamics_),
        target_(arena, sizes, supervisor, dynamics_, regulator_),
        planner_(arena.next_part(), sizes, supervisor.inputs(), supervisor.limits()),
        forecast_(arena, sizes, supervisor.units().scales(), supervisor.limits(), dynamics_,
                  regulator_),
        spare_(arena, sizes, supervisor.units().scales(), learner, supervisor.inputs()),
        levels_(arena.kept, sizes, supervisor.units().scales(), actuator, learner, regulator_),
        stall_(sizes),
        chosen_(arena.kept.take_packed(sizes.inputs)),
        trusted_(arena.kept.take(sizes.inputs * sizes.outputs)) {}

  /// The feedback follows new weights over the next ticks, as fast as the loop could use them.
  void configure(const BasicSettings<T>& settings);
  /// The next model has nothing to do with the last.
  void clear();
  /// The input has not been the plan's.
  void interrupt();
  /// The next tick does not follow the last.
  void break_off();

  /// Takes the stride if the controller chose it, and otherwise 0. With a chosen one, the move
  /// weight and the rate limit are still those of a sample.
  void set_chosen_stride(int stride) { regulator_.set_chosen_stride(stride); }
  /// Takes the setpoint's inputs, or null.
  void prefer(const T* inputs) { spare_.prefer(inputs); }
  /// The inputs that are left when each output with a weight or a limit has one.
  [[nodiscard]] int spare_inputs() const;
  /// Makes a first feedback for a new model, whose outputs answer within some ticks.
  void prime(int ticks);

  /// The learner's coefficients or gains have changed.
  void remodel();
  /// Takes the feedback one step towards the best, or all the way.
  void improve();
  void settle();

  [[nodiscard]] constexpr Target<T>& target() { return target_; }
  /// Finds the plant's state after a tick.
  void observe() {
    forecast_.observe(learner_.history(), learner_.calm() ? nullptr : learner_.past());
  }
  /// The outputs of the next tick, if it has this input.
  void expect(const T* input, T* outputs) const { forecast_.expect(input, outputs); }
  /// Plans to go this part of the way to the setpoint, and returns whether there is a plan. Fills
  /// in the report's status, and all that tells of the plan.
  bool plan(int stride, T part, StepReport<T>& report);
  /// The plan's first input, with spare inputs eased and stepped ones on a level.
  [[nodiscard]] const T* chosen() const { return chosen_; }
  /// The feedback's input, which may be beyond the limits.
  [[nodiscard]] const T* free_input() const { return forecast_.free_input(); }
  /// The whole plan, with a column a tick.
  void trajectory(MatrixSpan<T> inputs, MatrixSpan<T> outputs) {
    forecast_.trajectory(planner_.x(), inputs, outputs);
  }

  /// Looks at the plan just made. For a test, it moves the input off its bounds.
  Remedy watch(T* input);
  [[nodiscard]] constexpr Stall<T>& stall() { return stall_; }

  /// What the stall watch knows of the model, which version 2 of the snapshots lacks.
  template <class Archive>
  constexpr void transfer_proof(Archive& archive) {
    stall_.transfer_proof(archive);
    archive.reals(trusted_, sizes_.inputs * sizes_.outputs);
  }

  template <class Archive>
  constexpr void transfer_levels(Archive& archive) {
    levels_.transfer(archive);
  }

  /// All of this follows from the model, in time. So it is only taken up again by a controller
  /// that would come to the same, and this returns whether it was.
  template <class Archive>
  constexpr bool transfer(Archive& archive, std::uint32_t fingerprint) {
    std::uint32_t stored = fingerprint;
    archive.word(stored);
    if (stored != fingerprint) return false;
    archive.integers(planner_.guess(), sizes_.qp_rows, kAtUpper, kAtLower);
    regulator_.transfer(archive);
    forecast_.transfer(archive);
    return true;
  }
  [[nodiscard]] constexpr const Regulator<T>& regulator() const { return regulator_; }
  [[nodiscard]] const Dynamics<T>& dynamics() const { return dynamics_; }

 private:
  [[nodiscard]] Plane<T> plane() const;
  [[nodiscard]] Channels needed_outputs() const;
  [[nodiscard]] T test_step(int input) const;
  [[nodiscard]] T off_bound(int input, T value) const;
  void choose();
  [[nodiscard]] bool reversed(int input) const;
  /// What it means if the plan has this input on a bound.
  [[nodiscard]] Bound kind_of_bound(int input) const;

  const AutoSizes& sizes_;
  Supervisor<T>& supervisor_;
  const AutoLearner<T>& learner_;
  const Actuator<T>& actuator_;
  Dynamics<T> dynamics_;
  Regulator<T> regulator_;
  Target<T> target_;
  Planner<T> planner_;
  Forecast<T> forecast_;
  Spare<T> spare_;
  Levels<T> levels_;
  Stall<T> stall_;
  T* chosen_;
  T* trusted_;  ///< Each input's steady effects, from when the model was last beyond doubt.
};

}  // namespace peddpc::detail
