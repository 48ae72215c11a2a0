// The paper's Algorithm 1. A sample flows one way: window → factors → plane → QP → input.
//
// The engine lives at the start of the controller's memory. It trusts its arguments, which
// DynamicController has checked.
#pragma once

#include "peddpc/detail/box.hpp"
#include "peddpc/detail/column_factor.hpp"
#include "peddpc/detail/excitation.hpp"
#include "peddpc/detail/past.hpp"
#include "peddpc/detail/planner.hpp"
#include "peddpc/detail/primer.hpp"
#include "peddpc/detail/row_factor.hpp"
#include "peddpc/settings.hpp"
#include "peddpc/step.hpp"

namespace peddpc::detail {

template <class T>
class Engine {
 public:
  using Values = Span<const T>;

  constexpr Engine(Arena<T>& arena, const Dimensions& dimensions)
      : sizes_(dimensions),
        window_(arena, sizes_),
        past_(arena, sizes_),
        formulation_(arena, sizes_),
        by_columns_(arena, sizes_, window_, formulation_),
        by_rows_(arena, sizes_, window_, formulation_),
        factor_(sizes_.by_rows ? static_cast<SlidingFactor<T>&>(by_rows_) : by_columns_),
        excitation_(arena, sizes_, window_),
        spare_(arena),
        scratch_(spare_, excitation_.size()),
        solver_(arena, sizes_.qp_dimension, Planner<T>::qp_rows(sizes_),
                Planner<T>::qp_rank(sizes_)),
        planner_(arena.cover(spare_), sizes_, formulation_, factor_, solver_),
        input_bounds_(arena, sizes_.inputs),
        output_bounds_(arena, sizes_.outputs),
        primer_(arena, sizes_.inputs),
        setpoint_(arena.reals(sizes_.inputs + sizes_.outputs)),
        sample_(arena.reals(sizes_.inputs + sizes_.outputs)),
        input_(arena.reals(sizes_.inputs)),
        plane_normal_(arena.reals(sizes_.inputs)) {}
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  ~Engine() = default;

  void configure(const BasicSettings<T>& settings);
  void set_setpoint(Values input, Values output);
  void set_input_bounds(Values min, Values max);
  void set_output_bounds(Values min, Values max) { output_bounds_.set(min, max); }
  /// Returns false, and changes nothing, if the inputs are not exciting.
  bool load(MatrixSpan<const T> inputs, MatrixSpan<const T> outputs, bool continues);

  StepReport<T> step(const T* applied_input, const T* measured_output);
  /// Returns false if the last step made no plan.
  bool predict(MatrixSpan<T> inputs, MatrixSpan<T> outputs);

  [[nodiscard]] const Sizes& sizes() const { return sizes_; }
  [[nodiscard]] T epsilon() const { return epsilon_; }
  [[nodiscard]] const Box<T>& input_bounds() const { return input_bounds_; }
  [[nodiscard]] const Box<T>& output_bounds() const { return output_bounds_; }
  /// Empty until there is one.
  [[nodiscard]] Values input_setpoint() const {
    return {setpoint_, has_setpoint_ ? sizes_.inputs : 0};
  }
  [[nodiscard]] Values output_setpoint() const {
    return {setpoint_ + sizes_.inputs, has_setpoint_ ? sizes_.outputs : 0};
  }
  [[nodiscard]] Values input() const { return {input_, sizes_.inputs}; }
  [[nodiscard]] Values plane_normal() const { return {plane_normal_, sizes_.inputs}; }

 private:
  bool observe(const T* applied_input, const T* measured_output);
  void learn(const T* input, const T* output);
  void forget(T magnitude);
  void control(StepReport<T>& report);
  void fall_back(Status status);
  [[nodiscard]] bool ready() const { return window_.full() && excitation_.exciting(); }
  [[nodiscard]] bool learning() const { return data_ == Data::sliding || !ready(); }
  [[nodiscard]] Status reason_to_prime() const;

  Sizes sizes_;
  Window<T> window_;
  Past<T> past_;
  Formulation<T> formulation_;
  ColumnFactor<T> by_columns_;
  RowFactor<T> by_rows_;
  SlidingFactor<T>& factor_;
  Excitation<T> excitation_;
  // `load` tries a recording out in the solver's memory, which is idle between ticks.
  Arena<T> spare_;
  TriangularFactor<T> scratch_;
  ActiveSetSolver<T> solver_;
  Planner<T> planner_;

  Box<T> input_bounds_;
  Box<T> output_bounds_;
  Primer<T> primer_;
  T epsilon_ = 0;
  T trigger_ = 0;  ///< The innovation below which the exclusion constraint applies.
  Data data_ = Data::sliding;

  T* setpoint_;  ///< Inputs, then outputs.
  T* sample_;
  T* input_;
  T* plane_normal_;
  bool has_setpoint_ = false;
  bool controlling_ = false;
  bool has_plan_ = false;
};

}  // namespace peddpc::detail
