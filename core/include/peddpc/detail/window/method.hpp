// The window method, which is the paper's Algorithm 1. A sample flows one way: window → factors →
// plane → QP → input. supervisor/engine.hpp says what each call does.
#pragma once

#include <cstdint>

#include "peddpc/detail/planning/planner.hpp"
#include "peddpc/detail/supervisor/supervisor.hpp"
#include "peddpc/detail/window/actuators.hpp"
#include "peddpc/detail/window/learner.hpp"
#include "peddpc/detail/window/past.hpp"
#include "peddpc/detail/window/primer.hpp"
#include "peddpc/detail/window/spikes.hpp"
#include "peddpc/recording.hpp"

namespace peddpc::detail {

template <class T>
class WindowMethod {
 public:
  using OwnSizes = WindowSizes;

  constexpr WindowMethod(Arena<T>& arena, const WindowSizes& sizes, Supervisor<T>& supervisor)
      : sizes_(sizes),
        supervisor_(supervisor),
        planner_(arena, sizes, supervisor.inputs(), supervisor.limits()),
        past_(arena, sizes),
        formulation_(arena, sizes, supervisor.units()),
        learner_(arena.next_part(planner_.spare()), sizes, supervisor.units()),
        primer_(arena, sizes, supervisor.inputs().region()),
        spikes_(arena.kept, sizes),
        terminal_input_(arena.kept.take(sizes.inputs)) {}

  [[nodiscard]] constexpr FactorSources<T> sources() const {
    return {sizes_, learner_.window(), formulation_, supervisor_.limits()};
  }
  /// Takes a factor that was built on those sources, before `configure`.
  void attach(SlidingFactor<T>& factor) { learner_.attach(factor); }

  void configure(const BasicSettings<T>& settings);
  void retune(const BasicSettings<T>& settings);
  [[nodiscard]] Error keeps_data(const BasicSettings<T>& settings) const;
  [[nodiscard]] T epsilon() const { return epsilon_; }
  [[nodiscard]] int reference_ticks() const { return sizes_.horizon; }
  void set_reference(MatrixSpan<const T> inputs, MatrixSpan<const T> outputs) {
    supervisor_.reference().set(inputs, outputs);
  }
  [[nodiscard]] static Error fits(const RegionView<T>& /*bounds*/) { return {}; }
  static void bounds_changed() {}
  void manual_changed();
  void skip(int ticks) { supervisor_.reference().advance(ticks); }
  void turn(int output, T amount);

  [[nodiscard]] const T* expected() const {
    return foresight_ == Foresight::none ? nullptr : planner_.first_output();
  }
  void step(StepReport<T>& report);

  Error load(MatrixSpan<const T> inputs, MatrixSpan<const T> measured, Recorded when);
  [[nodiscard]] ArchiveSize archive_size(Snapshot kind) const { return sizes_.archive_size(kind); }
  void save(void* bytes, Snapshot kind);
  Error restore(const std::uint8_t* bytes, std::size_t count, Recorded when);
  /// Returns false if the last step made no plan.
  bool predict(MatrixSpan<T> inputs, MatrixSpan<T> outputs);

 private:
  /// In manual mode; see `watch_operator`.
  struct Operator {
    std::int16_t still_ticks = 0;    ///< For which the input has been left alone.
    std::int16_t awaited_moves = 0;  ///< Before learning goes on.
  };

  void apply(const BasicSettings<T>& settings);
  void observe(StepReport<T>& report);
  void screen(StepReport<T>& report);
  bool bridge();
  void take(const T* sample, bool follows);
  void prime(StepReport<T>& report);
  void request_plan(bool carry);
  void control(StepReport<T>& report, bool after_plan);
  void fall_back(Status status);
  void forget(T magnitude);
  void clear_for_recording(T magnitude);
  void break_off();
  void start_turns();
  void watch_operator();
  void transfer(Archive<T>& archive);
  void transfer_wiring(Archive<T>& archive);
  void transfer_factors(Archive<T>& archive);
  [[nodiscard]] std::uint32_t fingerprint() const;
  [[nodiscard]] bool learning() const;
  [[nodiscard]] Status reason_to_wait() const;

  const WindowSizes& sizes_;
  Supervisor<T>& supervisor_;
  Planner<T> planner_;
  Past<T> past_;
  Operator operator_;
  Formulation<T> formulation_;
  Learner<T> learner_;
  Primer<T> primer_;
  Spikes<T> spikes_;
  T* terminal_input_;

  T epsilon_ = 0;
  T trigger_ = 0;  ///< The innovation below which the exclusion constraint applies.
  Actuators actuators_;
  std::uint8_t seams_ = 0;  ///< That this priming has left in the window, up to a limit.
  Data data_ = Data::sliding;
  Foresight foresight_ = Foresight::none;
  bool controlling_ = false;  ///< The window has been found exciting, and no plan has cast doubt.
};

}  // namespace peddpc::detail
