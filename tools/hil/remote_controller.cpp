#include "hil/remote_controller.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "control/local_controller.hpp"
#include "control/method.hpp"
#include "io/input_error.hpp"
#include "io/wording.hpp"

namespace peddpc::tools {
namespace {

template <class Scalar>
class Remote final : public RemoteController {
 public:
  Remote(Client& client, const ControllerConfig& config, const RecordedSamples* log, StepTime time)
      : client_(client),
        inputs_(config.dimensions.inputs),
        outputs_(config.dimensions.outputs),
        time_(time) {
    unpack(client_.request(Kind::hello, std::uint8_t{sizeof(Scalar)}), target_);
    ticker_.due = call<std::uint32_t>(Kind::check_ticker);
    ticker_.counted = cost_.cycles;
    check_fit(config);
    require(call<Error>(Kind::configure, config.dimensions, rounded<Scalar>(config.settings)));
    if (!config.model.empty()) start_from(config.model);
    if (log == nullptr || log->inputs.empty()) return;
    require(call<Error>(Kind::load, static_cast<std::uint8_t>(inputs_),
                        rounded<Scalar>(log->inputs),
                        static_cast<std::uint8_t>(outputs_ + config.dimensions.disturbances),
                        rounded<Scalar>(log->measured)));
  }

  [[nodiscard]] std::size_t memory_bytes() const override { return memory_bytes_; }
  [[nodiscard]] TickerCheck ticker() const override { return ticker_; }
  [[nodiscard]] int stack_bytes() const override { return static_cast<int>(stack_bytes_); }
  [[nodiscard]] const Vector& step_cycles() const override {
    return control_cycles_.empty() ? all_cycles_ : control_cycles_;
  }
  [[nodiscard]] const Vector& all_cycles() const override { return all_cycles_; }

  Vector first_input() override { return one_per_input(call<Values>(Kind::input)); }

  void set_setpoint(const Setpoint& setpoint) override {
    require(call<Error>(Kind::set_setpoint, rounded<Scalar>(setpoint.input),
                        rounded<Scalar>(setpoint.output)));
  }

  void set_reference(const Setpoint& columns) override {
    require(call<Error>(Kind::set_reference, static_cast<std::uint8_t>(inputs_),
                        rounded<Scalar>(columns.input), static_cast<std::uint8_t>(outputs_),
                        rounded<Scalar>(columns.output)));
  }

  void apply(const ControllerChange& change) override {
    const auto set_bounds = [&](Kind kind, const Bounds& bounds) {
      require(call<Error>(kind, rounded<Scalar>(bounds.min), rounded<Scalar>(bounds.max)));
    };
    if (change.settings) require(call<Error>(Kind::retune, rounded<Scalar>(*change.settings)));
    if (change.input_bounds) set_bounds(Kind::set_input_bounds, *change.input_bounds);
    if (change.output_bounds) set_bounds(Kind::set_output_bounds, *change.output_bounds);
    if (change.learning) require(call<Error>(Kind::set_learning, *change.learning));
    if (change.manual) require(call<Error>(Kind::set_manual, *change.manual));
    if (change.reset_trip) require(call<Error>(Kind::reset_trip));
  }

  Decision step(const Vector& applied_input, const Vector& measured) override {
    const auto start = Port::Clock::now();
    const auto result = call<BasicStep<Scalar, Values>>(Kind::step, rounded<Scalar>(applied_input),
                                                        rounded<Scalar>(measured));
    const std::chrono::duration<double, std::micro> round_trip = Port::Clock::now() - start;
    all_cycles_.push_back(cost_.cycles);
    if (!is_priming(result.status)) control_cycles_.push_back(cost_.cycles);
    stack_bytes_ = std::max(stack_bytes_, cost_.stack_bytes);

    const double target_us = 1e6 * cost_.cycles / target_.clock_hz;
    return {
        {widened_report(result), one_per_input(result.input), one_per_input(result.plane_normal)},
        time_ == StepTime::round_trip ? round_trip.count() : target_us};
  }

 private:
  using Kind = hil::Kind;
  using Values = Span<const Scalar>;

  void start_from(const Paths& paths) {
    Vector numbers;
    for (const BasicModel<double>& path : paths) {
      detail::for_each_model_number([&](const char*, double x) { numbers.push_back(x); }, path);
      numbers.push_back(path.fit == Fit::unknown ? 0 : 1);
    }
    require(call<Error>(Kind::start_from, rounded<Scalar>(numbers)));
  }

  void check_fit(const ControllerConfig& config) {
    memory_bytes_ = call<std::uint64_t>(Kind::memory_bytes, config.dimensions);
    // A 32-bit target counts no further. The host's figure differs only by some padding.
    if (memory_bytes_ == UINT32_MAX) memory_bytes_ = local_memory_bytes(config);
    if (memory_bytes_ <= target_.pool_bytes) return;
    throw InputError(
        "the controller does not fit the target",
        fmt::format("it needs {} bytes ({}) and the target has {} bytes ({}); shorten "
                    "controller.{} or controller.horizon",
                    memory_bytes_, readable_bytes(memory_bytes_), target_.pool_bytes,
                    readable_bytes(target_.pool_bytes), memory_key(config.dimensions)));
  }

  /// Views in the result last until the next call.
  template <class Result, class... Arguments>
  Result call(Kind kind, const Arguments&... arguments) {
    Result result{};
    unpack(client_.request(kind, arguments...), result, cost_);
    return result;
  }

  template <class... Results>
  void unpack(hil::Bytes reply, Results&... results) {
    hil::Reader<Scalar> read(reply, arrays_);
    read(results...);
    if (!read.complete()) client_.fail("a reply makes no sense; rebuild the hil image");
  }

  /// The host's own library has accepted the scenario, so the target has no reason to refuse it.
  void require(Error error) const {
    if (error) client_.fail(fmt::format("the target refused the scenario: {}", error.message()));
  }

  [[nodiscard]] Vector one_per_input(Values values) const {
    if (values.size() != inputs_) client_.fail("a reply has the wrong number of inputs");
    return {values.begin(), values.end()};
  }

  Client& client_;
  int inputs_;
  int outputs_;
  StepTime time_;
  hil::Target target_;
  TickerCheck ticker_;
  std::size_t memory_bytes_ = 0;
  std::vector<Scalar> arrays_ = std::vector<Scalar>(hil::kMaxPayload / sizeof(Scalar));
  hil::Cost cost_;  ///< Of the last call.
  Vector all_cycles_;
  Vector control_cycles_;
  std::uint32_t stack_bytes_ = 0;
};

}  // namespace

std::unique_ptr<RemoteController> make_remote_controller(Client& client,
                                                         const ControllerConfig& config,
                                                         const RecordedSamples* log,
                                                         StepTime time) {
  if (config.precision == Precision::float32) {
    return std::make_unique<Remote<float>>(client, config, log, time);
  }
  return std::make_unique<Remote<double>>(client, config, log, time);
}

}  // namespace peddpc::tools
