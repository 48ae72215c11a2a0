// Prints a digest of a controller's inputs, and what it and the QP solver make of a NaN. It does no
// floating-point arithmetic of its own, so its output must not depend on anyone's compiler flags.
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <peddpc/controller.hpp>
#include <peddpc/qp.hpp>

// Under -ffast-math these become constants, and the linker could offer them to the library.
bool (*volatile is_finite)(double) = std::isfinite;
bool (*volatile is_nan)(double) = std::isnan;
bool (*volatile is_infinite)(double) = std::isinf;

namespace {

double from_bits(std::uint64_t bits) {
  double value = 0;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

using Controller = peddpc::Controller<peddpc::Shape<4, 4, 2, 8, 80, peddpc::OutputBounds>>;

/// After a char, so that nothing but the controller's own rules align it.
struct {
  char before;
  Controller controller;
} placed;

}  // namespace

int main() {
  const double nan = from_bits(0x7FF8000000000000);
  Controller& controller = placed.controller;
  Controller::Settings settings;
  settings.input_min.setConstant(-1);
  settings.input_max.setConstant(1);
  settings.epsilon = nan;
  std::printf("refused: %s\n", controller.configure(settings).field());
  settings.epsilon = 0.05;
  if (controller.configure(settings)) return 1;
  if (controller.set_setpoint(Controller::Input::Zero(), Controller::Output::Zero())) return 1;

  // The plant is a delay of one tick.
  Controller::Input applied = controller.input();
  Controller::Measured measured = Controller::Measured::Zero();
  std::uint64_t digest = 0;
  for (int tick = 0; tick < 150; ++tick) {
    if (tick == 120) measured[2] = nan;
    const auto step = controller.step(applied, measured);
    if (step.sample_rejected) std::printf("tick %d: %s\n", tick, name(step.status));
    measured = applied;
    applied = step.input;
    std::array<std::uint64_t, 4> bits{};
    std::memcpy(bits.data(), applied.data(), sizeof bits);
    for (const std::uint64_t word : bits) digest = digest * 31 + word;
  }

  static peddpc::QpSolver<1, 0> solver;
  const double one = 1;
  peddpc::QpProblem<> problem;
  problem.hessian = peddpc::MatrixSpan<const double>(&one, 1, 1);
  problem.gradient = peddpc::Span<const double>(&one, 1);
  problem.lower = peddpc::Span<const double>(&nan, 1);
  std::printf("qp: %s\n", name(solver.solve(problem).status));
  std::printf("digest: %llx\n", static_cast<unsigned long long>(digest));
  return 0;
}
