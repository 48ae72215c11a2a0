// The auto method, which needs no tuning. A sample flows one way: averager → learner → dynamics →
// regulator → forecast → QP → input. supervisor/engine.hpp says what each call does, and
// docs/auto-design.md how the whole works.
#pragma once

#include <cstdint>

#include "peddpc/detail/auto/control/forecast.hpp"
#include "peddpc/detail/auto/control/stall.hpp"
#include "peddpc/detail/auto/estimate/batch.hpp"
#include "peddpc/detail/auto/estimate/learner.hpp"
#include "peddpc/detail/auto/excite/prober.hpp"
#include "peddpc/detail/auto/sample/averager.hpp"
#include "peddpc/detail/planning/planner.hpp"
#include "peddpc/detail/supervisor/supervisor.hpp"

namespace peddpc::detail {

template <class T>
class AutoMethod {
 public:
  using OwnSizes = AutoSizes;

  constexpr AutoMethod(Arena<T>& arena, const AutoSizes& sizes, Supervisor<T>& supervisor)
      : sizes_(sizes),
        supervisor_(supervisor),
        averager_(arena.kept, sizes),
        learner_(arena.kept, sizes, supervisor.units().scales()),
        prober_(arena, sizes, supervisor.units().scales(), supervisor.inputs().region(),
                supervisor.limits().outputs()),
        dynamics_(arena.kept, sizes),
        regulator_(arena, sizes, dynamics_),
        planner_(arena.next_part(), sizes, supervisor.inputs(), supervisor.limits()),
        forecast_(arena, sizes, supervisor.units().scales(), supervisor.limits(), dynamics_,
                  regulator_, planner_.problem().scales),
        batch_(arena.next_part().scratch, sizes, supervisor),
        stall_(arena.kept, sizes, supervisor.inputs().region(), regulator_),
        home_(arena.kept.take(sizes.inputs)),
        request_(arena.kept.take(sizes.inputs)),
        expected_(arena.kept.take(sizes.outputs)) {}

  void configure(const BasicSettings<T>& settings);
  void retune(const BasicSettings<T>& settings);
  [[nodiscard]] Error keeps_data(const BasicSettings<T>& settings) const;
  /// It sizes its own probes to fit the bounds.
  [[nodiscard]] static T epsilon() { return 0; }
  [[nodiscard]] int reference_ticks() const { return sizes_.horizon * averager_.stride(); }
  void set_reference(MatrixSpan<const T> inputs, MatrixSpan<const T> outputs);
  void manual_changed();
  void skip(int samples);
  void turn(int output, T amount);

  [[nodiscard]] const T* expected() const {
    return foresight_ == Foresight::none ? nullptr : expected_;
  }
  void step(StepReport<T>& report);

  Error load(MatrixSpan<const T> inputs, MatrixSpan<const T> measured, Recorded when);
  void save(void* bytes, Snapshot kind);
  Error restore(const std::uint8_t* bytes, std::size_t count, Recorded when);
  /// Returns false if the last tick made no plan.
  bool predict(MatrixSpan<T> inputs, MatrixSpan<T> outputs);

 private:
  void tick(StepReport<T>& report);
  void learn(StepReport<T>& report);
  bool bridge();
  Status decide(StepReport<T>& report);
  Status control(StepReport<T>& report);
  void carry_on();
  Status watch_for_stall(StepReport<T>& report);
  void remodel();
  void regulate(bool settle);
  void start_afresh();
  void break_off(bool keep_past);
  void transfer(Archive<T>& archive);
  Error restore_scales(Archive<T>& archive);
  void transfer_regulator(Archive<T>& archive);
  [[nodiscard]] T noise() const;
  [[nodiscard]] std::uint32_t fingerprint() const;

  const AutoSizes& sizes_;
  Supervisor<T>& supervisor_;
  Averager<T> averager_;
  AutoLearner<T> learner_;
  Prober<T> prober_;
  Dynamics<T> dynamics_;
  Regulator<T> regulator_;
  Planner<T> planner_;
  Forecast<T> forecast_;
  Batch<T> batch_;
  Stall<T> stall_;

  T* home_;      ///< A slow mean of the input while all was well. A new start probes about it.
  T* request_;   ///< The input that is held over a stride.
  T* expected_;  ///< The outputs' mean over it.
  int stand_ins_ = 0;  ///< The ticks for which the past will still hold one for a bad sample.
  int missed_ = 0;     ///< The strides that were skipped since the last tick, up to a limit.
  // Of the last tick, for the samples up to the next.
  Status status_ = Status::priming;
  Activity activity_ = Activity::resting;
  Foresight foresight_ = Foresight::none;
  bool default_scales_ = false;  ///< Of the inputs. A snapshot may then bring its own.
  bool default_start_ = false;   ///< A recording may then bring its own.
};

}  // namespace peddpc::detail
