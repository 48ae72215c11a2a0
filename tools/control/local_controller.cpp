#include "control/local_controller.hpp"

#include <chrono>
#include <cmath>
#include <vector>

#include "peddpc/dynamic_controller.hpp"

namespace peddpc::tools {
namespace {

template <class Scalar>
class LocalController final : public PlanningController {
 public:
  explicit LocalController(const ControllerConfig& config, const RecordedSamples* log = nullptr)
      : dimensions_(config.dimensions), memory_(local_memory_bytes(config)) {
    require(controller_.configure(dimensions_, view(rounded<Scalar>(config.settings)),
                                  memory_.data(), memory_.size()));
    if (!config.model.empty()) require(controller_.start_from(rounded<Scalar>(config.model)));
    if (log == nullptr || log->inputs.empty()) return;
    if (const Error error = load(log->inputs, log->measured))
      throw Refusal(error, "the controller cannot learn from " + log->path + ": ");
  }

  [[nodiscard]] std::size_t memory_bytes() const override { return memory_.size(); }

  Vector first_input() override { return widened(controller_.input()); }

  void set_setpoint(const Setpoint& setpoint) override {
    require(controller_.set_setpoint(rounded<Scalar>(setpoint.input),
                                     rounded<Scalar>(setpoint.output)));
  }

  void set_reference(const Setpoint& columns) override {
    require(
        controller_.set_reference(matrix(rounded<Scalar>(columns.input), dimensions_.inputs),
                                  matrix(rounded<Scalar>(columns.output), dimensions_.outputs)));
  }

  void apply(const ControllerChange& change) override {
    if (change.settings) require(controller_.retune(view(rounded<Scalar>(*change.settings))));
    if (const auto& u = change.input_bounds) {
      require(controller_.set_input_bounds(rounded<Scalar>(u->min), rounded<Scalar>(u->max)));
    }
    if (const auto& y = change.output_bounds) {
      require(controller_.set_output_bounds(rounded<Scalar>(y->min), rounded<Scalar>(y->max)));
    }
    if (change.learning) require(controller_.set_learning(*change.learning));
    if (change.manual) require(controller_.set_manual(*change.manual));
    if (change.reset_trip) require(controller_.reset_trip());
  }

  Decision step(const Vector& applied_input, const Vector& measured) override {
    const auto input = rounded<Scalar>(applied_input);
    const auto output = rounded<Scalar>(measured);
    const auto start = std::chrono::steady_clock::now();
    const auto step = controller_.step(input, output);
    const auto time = std::chrono::steady_clock::now() - start;
    return {{widened_report(step), widened(step.input), widened(step.plane_normal)},
            std::chrono::duration<double, std::micro>(time).count()};
  }

  Setpoint planned() override {
    const Dimensions& d = dimensions_;
    std::vector<Scalar> inputs(d.inputs * d.horizon);
    std::vector<Scalar> outputs(d.outputs * d.horizon);
    if (controller_.predict({inputs.data(), d.inputs, d.horizon},
                            {outputs.data(), d.outputs, d.horizon})) {
      return {};
    }
    return {widened({inputs.data(), d.inputs}), widened({outputs.data(), d.outputs})};
  }

  PlantModel model() override {
    PlantModel model;
    for (int i = 0; i < dimensions_.outputs * dimensions_.inputs; ++i) {
      const int output = i / dimensions_.inputs;
      const int input = i % dimensions_.inputs;
      BasicModel<Scalar> path;
      if (controller_.model(output, input, path) || path.fit == Fit::unknown) return {};
      std::vector<Scalar> response(detail::strides_to_show(path));
      require(controller_.step_response(output, input, response));
      model.paths.push_back(detail::converted<double>(path));
      model.responses.push_back(widened(response));
    }
    return model;
  }

  Error load(const Vector& inputs, const Vector& measured) {
    return controller_.load(
        matrix(rounded<Scalar>(inputs), dimensions_.inputs),
        matrix(rounded<Scalar>(measured), dimensions_.outputs + dimensions_.disturbances));
  }

 private:
  static void require(Error error) {
    if (error) throw Refusal(error);
  }

  static Vector widened(Span<const Scalar> values) { return {values.begin(), values.end()}; }

  static MatrixSpan<const Scalar> matrix(const std::vector<Scalar>& values, int rows) {
    return {values.data(), rows, count(values) / rows};
  }

  static BasicSettings<Scalar> view(const OwnedSettings<Scalar>& settings) {
    BasicSettings<Scalar> view;
    detail::for_each_setting([](const char*, auto& to, const auto& from) { to = from; }, view,
                             settings);
    return view;
  }

  Dimensions dimensions_;
  std::vector<std::byte> memory_;
  DynamicController<Scalar> controller_;
};

}  // namespace

std::size_t local_memory_bytes(const ControllerConfig& config) {
  return config.precision == Precision::float32
             ? DynamicController<float>::memory_bytes(config.dimensions)
             : DynamicController<double>::memory_bytes(config.dimensions);
}

std::unique_ptr<PlanningController> make_local_controller(const ControllerConfig& config,
                                                          const RecordedSamples* log) {
  if (config.precision == Precision::float32) {
    return std::make_unique<LocalController<float>>(config, log);
  }
  return std::make_unique<LocalController<double>>(config, log);
}

Error try_loading(const ControllerConfig& config, const Vector& inputs, const Vector& measured) {
  return config.precision == Precision::float32
             ? LocalController<float>(config).load(inputs, measured)
             : LocalController<double>(config).load(inputs, measured);
}

std::optional<int> starting_stride(const ControllerConfig& config, const RecordedSamples* log) {
  const Dimensions& d = config.dimensions;
  try {
    // Only a step reports it.
    return make_local_controller(config, log)
        ->step(Vector(d.inputs, NAN), Vector(d.outputs + d.disturbances, NAN))
        .stride;
  } catch (const Refusal&) {
    return {};
  }
}

}  // namespace peddpc::tools
