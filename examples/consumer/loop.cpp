// The paper's example in C++: 300 ticks of priming, and then control.
#include <cstdio>
#include <peddpc/controller.hpp>

#include "tanks.h"

using Controller = peddpc::Controller<
    peddpc::Shape</*inputs*/ 2, /*outputs*/ 2, /*order*/ 4, /*horizon*/ 75, /*window*/ 300>>;

int main() {
  Controller::Settings settings;
  settings.output_weight.diagonal() << 50, 50;
  settings.input_weight.diagonal() << 1e-5, 1e-5;
  settings.input_min << -1, -1;
  settings.input_max << 1.5, 1.5;
  settings.priming_min << 0, 0;
  settings.priming_max << 1, 1;
  settings.epsilon = 0.0698;
  const Controller::Output setpoint(0.65, 0.77);

  static Controller controller;  // Too large for a stack.
  peddpc::Error error = controller.configure(settings);
  if (!error) error = controller.set_setpoint({1.04, 0.99}, setpoint);
  if (error) {
    std::fprintf(stderr, "%s\n", error.message());
    return 2;
  }

  Eigen::Vector4d levels(0.4, 0.4, 0, 0);
  Controller::Input pumps = controller.input();
  peddpc::Status status{};
  for (int tick = 0; tick < 600; ++tick) {
    const auto step = controller.step(pumps, levels.head<2>());
    tanks_advance(levels.data(), pumps.data());
    pumps = step.input;
    status = step.status;
  }
  return tanks_verdict(name(status), levels.data(), setpoint.data());
}
