// A heater under the auto method on the STM32F405's own ticker. Its sensor then falls off.
#include <chrono>
#include <peddpc/controller.hpp>
#include <peddpc/cortex_m.hpp>

namespace {

using Controller = peddpc::Controller<peddpc::Auto<1, 1>, float>;
using peddpc::print;

struct Heater {
  void sample(std::int64_t tick, Controller::Input& applied, Controller::Measured& measured) {
    celsius += (20 + 0.6F * power - celsius) / 15;
    if (tick == 400) held = celsius;
    applied << power;
    measured << (tick < 400 ? celsius : 20);
  }
  bool actuate(const Controller::Step& step) {
    power = step.input[0];
    return step.status != peddpc::Status::tripped;
  }
  void apply_safe_input() { power = 0; }

  float celsius = 20;
  float power = 0;
  float held = 0;
};

Controller controller;
peddpc::LoopStats stats;

}  // namespace

int main() {
  Controller::Settings settings;
  settings.input_min << 0;
  settings.input_max << 100;
  settings.output_scale << 20;
  settings.saturation_limit = 20;
  if (controller.configure(settings) || controller.set_setpoint(Controller::Output(50.0F)))
    return 1;

  Heater heater;
  peddpc::SysTicker ticker(std::chrono::milliseconds(10));
  print(name(peddpc::run_loop(ticker, controller, heater, stats, 1000)));
  print("\nheld ");
  print(static_cast<std::int64_t>(100 * heater.held));
  print("\nsteps ");
  print(stats.steps);
  print("\nmisses ");
  print(stats.misses);
  print("\n");
  return 0;
}
