// The controller at sizes chosen at run time, over memory that the caller owns. `Controller<Shape>`
// runs this same code, and <peddpc/basic_controller.hpp> documents the calls that they share.
#pragma once

#include <cstddef>

#include "peddpc/detail/api/assembly.hpp"
#include "peddpc/error.hpp"
#include "peddpc/model.hpp"
#include "peddpc/recording.hpp"
#include "peddpc/settings.hpp"
#include "peddpc/shape.hpp"
#include "peddpc/span.hpp"
#include "peddpc/step.hpp"

namespace peddpc {

template <class Scalar = double>
class DynamicController {
 public:
  using Values = Span<const Scalar>;
  /// Each array holds one number for all channels, one a channel, or a whole weight matrix.
  using Settings = BasicSettings<Scalar>;
  /// Its spans point into the controller's memory, and last until the next call that changes it.
  using Step = BasicStep<Scalar, Values>;
  using Model = BasicModel<Scalar>;

  constexpr DynamicController() = default;
  DynamicController(const DynamicController&) = delete;
  DynamicController& operator=(const DynamicController&) = delete;
  ~DynamicController() = default;

  /// The memory that `configure` needs, or 0 if `check` refuses the dimensions.
  static constexpr std::size_t memory_bytes(const Dimensions& dimensions) {
    return check(dimensions) ? 0 : detail::controller_bytes<Scalar>(dimensions);
  }

  /// The memory may have any alignment, and must outlive the controller. The settings are copied.
  Error configure(const Dimensions& dimensions, const Settings& settings, void* memory,
                  std::size_t bytes) {
    return start(dimensions, detail::for_method(dimensions.method, settings), memory, bytes);
  }

  Error retune(const Settings& settings) {
    if (auto_.engine == nullptr) return window_.retune(settings);
    return auto_.retune(detail::for_method(Method::automatic, settings));
  }

  /// `input` may be empty where the form needs none.
  Error set_setpoint(Values input, Values output);
  Error set_setpoint(Values output) { return set_setpoint({}, output); }
  Error set_reference(MatrixSpan<const Scalar> inputs, MatrixSpan<const Scalar> outputs);
  Error set_input_bounds(Values min, Values max);
  Error set_output_bounds(Values min, Values max);
  Error set_learning(bool learning);
  Error set_manual(bool manual);
  Error reset_trip();
  Error load(MatrixSpan<const Scalar> inputs, MatrixSpan<const Scalar> measured,
             Recorded when = Recorded::earlier);

  /// 0 if `check` refuses the dimensions.
  static constexpr std::size_t snapshot_bytes(const Dimensions& dimensions,
                                              Snapshot kind = Snapshot::exact) {
    if (check(dimensions)) return 0;
    const detail::ArchiveSize size = detail::archive_size<Scalar>(dimensions, kind);
    return static_cast<std::size_t>(std::min<std::uint64_t>(size.bytes(sizeof(Scalar)), SIZE_MAX));
  }
  Error save(void* snapshot, std::size_t bytes, Snapshot kind = Snapshot::exact) const;
  Error restore(const void* snapshot, std::size_t bytes, Recorded when = Recorded::earlier);

  Step step(Values applied_input, Values measured);
  Error skip(Values applied_input, int ticks = 1);

  [[nodiscard]] Values input() const;
  Error predict(MatrixSpan<Scalar> inputs, MatrixSpan<Scalar> outputs);

  Error model(int output, int input, Model& model);
  Error step_response(int output, int input, Span<Scalar> values);
  Error start_from(Span<const Model> models) {
    return start_from(detail::ModelList<Scalar>::of(models));
  }
  Error start_from(const Model& model) { return start_from(Span<const Model>(&model, 1)); }
  /// For the library's own layers.
  Error start_from(detail::ModelList<Scalar> models);

 private:
  Error start(const Dimensions& dimensions, const Settings& settings, void* memory,
              std::size_t bytes);

  /// Calls `call(front)` with the front of the configured method.
  template <class Call>
  [[nodiscard]] auto forward(const Call& call) const {
    return auto_.engine == nullptr ? call(window_) : call(auto_);
  }

  // At most one has an engine.
  detail::Front<Scalar, detail::WindowMethod<Scalar>> window_;
  detail::Front<Scalar, detail::AutoMethod<Scalar>> auto_;
};

}  // namespace peddpc
