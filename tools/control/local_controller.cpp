#include "control/local_controller.hpp"

#include <chrono>
#include <vector>

#include "peddpc/dynamic_controller.hpp"

namespace peddpc::tools {
namespace {

template <class Scalar>
class LocalController final : public LoopController {
 public:
  explicit LocalController(const ControllerConfig& config) : memory_(local_memory_bytes(config)) {
    const OwnedSettings<Scalar> settings = rounded<Scalar>(config.settings);
    typename DynamicController<Scalar>::Settings view;
    detail::for_each_setting([](const char*, auto& to, const auto& from) { to = from; }, view,
                             settings);
    require(controller_.configure(config.dimensions, view, memory_.data(), memory_.size()));
  }

  [[nodiscard]] std::size_t memory_bytes() const override { return memory_.size(); }

  Vector first_input() override { return widened(controller_.input()); }

  void set_setpoint(const Setpoint& setpoint) override {
    require(controller_.set_setpoint(rounded<Scalar>(setpoint.input),
                                     rounded<Scalar>(setpoint.output)));
  }

  Decision step(const Vector& applied_input, const Vector& measured_output) override {
    const auto input = rounded<Scalar>(applied_input);
    const auto output = rounded<Scalar>(measured_output);
    const auto start = std::chrono::steady_clock::now();
    const auto step = controller_.step(input, output);
    const auto time = std::chrono::steady_clock::now() - start;
    return {{widened_report(step), widened(step.input), widened(step.plane_normal)},
            std::chrono::duration<double, std::micro>(time).count()};
  }

 private:
  static void require(Error error) {
    if (error) throw Refusal(error);
  }

  static Vector widened(Span<const Scalar> values) { return {values.begin(), values.end()}; }

  std::vector<std::byte> memory_;
  DynamicController<Scalar> controller_;
};

}  // namespace

std::size_t local_memory_bytes(const ControllerConfig& config) {
  return config.precision == Precision::float32
             ? DynamicController<float>::memory_bytes(config.dimensions)
             : DynamicController<double>::memory_bytes(config.dimensions);
}

std::unique_ptr<LoopController> make_local_controller(const ControllerConfig& config) {
  if (config.precision == Precision::float32) {
    return std::make_unique<LocalController<float>>(config);
  }
  return std::make_unique<LocalController<double>>(config);
}

}  // namespace peddpc::tools
