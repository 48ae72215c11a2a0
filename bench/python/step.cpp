// The C++ side of step.py: the paper's controller, timed on the samples of a recorded run.
//
// It reads two inputs and two outputs a tick, and writes the next two inputs and the step's time in
// microseconds, all as raw doubles. Its one argument is the precision.
#include <array>
#include <cstddef>
#include <cstdio>
#include <string_view>
#include <vector>

#include "../timing.hpp"
#include "peddpc/dynamic_controller.hpp"

namespace peddpc::bench {
namespace {

template <class Scalar>
std::array<Scalar, 2> two(double first, double second) {
  return {static_cast<Scalar>(first), static_cast<Scalar>(second)};
}

template <class Scalar>
bool time_steps() {
  const Dimensions dimensions{2, 2, 4, 75, 300};
  const auto output_weight = two<Scalar>(50, 50);
  const auto input_weight = two<Scalar>(1e-5, 1e-5);
  const auto input_min = two<Scalar>(-1, -1);
  const auto input_max = two<Scalar>(1.5, 1.5);
  const auto priming_min = two<Scalar>(0, 0);
  const auto priming_max = two<Scalar>(1, 1);
  BasicSettings<Scalar> settings;
  settings.output_weight = output_weight;
  settings.input_weight = input_weight;
  settings.input_min = input_min;
  settings.input_max = input_max;
  settings.priming_min = priming_min;
  settings.priming_max = priming_max;
  settings.epsilon = static_cast<Scalar>(0.0698);

  DynamicController<Scalar> controller;
  std::vector<std::byte> memory(controller.memory_bytes(dimensions));
  if (controller.configure(dimensions, settings, memory.data(), memory.size()) ||
      controller.set_setpoint(two<Scalar>(1.04, 0.99), two<Scalar>(0.65, 0.77))) {
    return false;
  }

  // No tick waits for a pipe.
  std::vector<std::array<double, 4>> samples;
  for (std::array<double, 4> s{}; std::fread(&s, sizeof s, 1, stdin) == 1;) samples.push_back(s);
  std::vector<std::array<double, 3>> results;
  results.reserve(samples.size());
  for (const auto& sample : samples) {
    const auto u = two<Scalar>(sample[0], sample[1]);
    const auto y = two<Scalar>(sample[2], sample[3]);
    Span<const Scalar> next;
    const double us = time_us([&] { next = controller.step(u, y).input; });
    results.push_back({next[0], next[1], us});
  }
  return std::fwrite(results.data(), sizeof results[0], results.size(), stdout) == results.size();
}

}  // namespace
}  // namespace peddpc::bench

int main(int argc, char** argv) {
  using peddpc::bench::time_steps;
  const bool single = argc > 1 && std::string_view(argv[1]) == "float";
  return (single ? time_steps<float>() : time_steps<double>()) ? 0 : 1;
}
