// The paper's Algorithm 1. A sample flows one way: window → factors → plane → QP → input.
//
// The engine lives at the start of the controller's memory. It trusts its arguments, which
// DynamicController has checked.
#pragma once

#include "peddpc/detail/input_set.hpp"
#include "peddpc/detail/learner.hpp"
#include "peddpc/detail/limits.hpp"
#include "peddpc/detail/past.hpp"
#include "peddpc/detail/planner.hpp"
#include "peddpc/detail/primer.hpp"
#include "peddpc/detail/reference.hpp"
#include "peddpc/recording.hpp"
#include "peddpc/settings.hpp"
#include "peddpc/step.hpp"

namespace peddpc::detail {

template <class T>
class Engine {
 public:
  using Values = Span<const T>;

  constexpr Engine(Arena<T>& arena, const Sizes& sizes)
      : sizes_(sizes),
        solver_(arena, sizes_.qp_dimension, sizes_.qp_rows, sizes_.outputs),
        units_(arena, sizes_),
        sensors_(arena, sizes_.measured, 0),
        past_(arena, sizes_),
        reference_(arena, sizes_),
        formulation_(arena, sizes_, units_),

        inputs_(arena.next_part(), sizes_, units_),
        limits_(arena, sizes_, units_, inputs_),
        learner_(arena.next_part(), sizes_, units_),
        primer_(arena, sizes_, inputs_.region()),
        planner_(arena, sizes_, formulation_, inputs_, limits_, solver_),
        sample_(arena.kept.take(sizes_.channels)),
        input_(arena.kept.take(sizes_.inputs)),
        terminal_input_(arena.kept.take(sizes_.inputs)) {}
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  ~Engine() = default;

  [[nodiscard]] constexpr FactorSources<T> sources() const {
    return {sizes_, learner_.window(), formulation_, limits_};
  }
  /// Takes a factor that was built on those sources.
  void configure(const BasicSettings<T>& settings, SlidingFactor<T>& factor);
  /// Keeps the window, so the settings must have the same units.
  void retune(const BasicSettings<T>& settings);
  void set_reference(MatrixSpan<const T> inputs, MatrixSpan<const T> outputs) {
    reference_.set(inputs, outputs);
  }
  /// Returns false, and changes nothing, if they leave nothing of the polytope.
  bool set_input_bounds(Values min, Values max);
  void set_outputs(const RegionView<T>& region) { limits_.configure(region, limits_.margins()); }
  void set_learning(bool learning) { paused_ = !learning; }
  void set_manual(bool manual);
  /// Returns false, and changes nothing, if the inputs are not exciting.
  bool load(MatrixSpan<const T> inputs, MatrixSpan<const T> measured, Recorded when);
  /// Writes `ArchiveSize::bytes` bytes, and changes nothing.
  void save(void* bytes, Snapshot kind);
  Error restore(const std::uint8_t* bytes, std::size_t count, Recorded when);

  StepReport<T> step(const T* applied_input, const T* measured);
  /// Returns false if the last step made no plan.
  bool predict(MatrixSpan<T> inputs, MatrixSpan<T> outputs);

  [[nodiscard]] const Sizes& sizes() const { return sizes_; }
  [[nodiscard]] const Units<T>& units() const { return units_; }
  [[nodiscard]] const Reference<T>& reference() const { return reference_; }
  [[nodiscard]] const InputSet<T>& inputs() const { return inputs_; }
  [[nodiscard]] const Limits<T>& limits() const { return limits_; }
  [[nodiscard]] T epsilon() const { return epsilon_; }
  [[nodiscard]] Values input() const { return {input_, sizes_.inputs}; }
  [[nodiscard]] Values plane_normal() const { return {limits_.plane_normal(), sizes_.inputs}; }

 private:
  void apply(const BasicSettings<T>& settings);
  void observe(const T* applied_input, const T* measured, StepReport<T>& report);
  bool read_sample(const T* applied_input, const T* measured, StepReport<T>& report);
  void control(StepReport<T>& report);
  void fall_back(Status status);
  void forget(T magnitude);
  void break_off();
  void watch_operator();
  void transfer(Archive<T>& archive);
  void transfer_factors(Archive<T>& archive);
  [[nodiscard]] std::uint32_t fingerprint() const;
  [[nodiscard]] bool learning() const;
  [[nodiscard]] Status reason_to_wait() const;

  Sizes sizes_;
  ActiveSetSolver<T> solver_;
  Units<T> units_;
  Region<T> sensors_;
  Past<T> past_;
  Reference<T> reference_;
  Formulation<T> formulation_;

  InputSet<T> inputs_;
  Limits<T> limits_;
  Learner<T> learner_;
  Primer<T> primer_;
  Planner<T> planner_;

  T epsilon_ = 0;
  T trigger_ = 0;  ///< The innovation below which the exclusion constraint applies.
  Data data_ = Data::sliding;

  T* sample_;
  T* input_;
  T* terminal_input_;

  bool controlling_ = false;
  bool has_plan_ = false;
  bool has_prediction_ = false;  ///< Of the next output. It outlasts the plan in a snapshot.
  bool paused_ = false;
  bool manual_ = false;
  int still_ticks_ = 0;    ///< For which an operator has left the input alone.
  int awaited_moves_ = 0;  ///< Of the operator's, before learning goes on.
};

}  // namespace peddpc::detail
