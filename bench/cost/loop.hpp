// The closed loops whose ticks count.py counts, the same for every controller: a start, steps of
// the setpoint that saturate the inputs, and a long rest.
#pragma once

#include <Eigen/Core>
#include <Eigen/LU>
#include <cstdio>
#include <functional>
#include <random>

/// All that callgrind counts happens in here. It is found by this name.
extern "C" [[gnu::noinline, gnu::used]] inline void counted_step(
    const std::function<void()>& work) {
  work();
}

namespace peddpc::bench {

inline constexpr int kTicks = 8000;
inline constexpr int kFirstStep = 400;
inline constexpr int kLastStep = 1200;
inline constexpr int kStepTicks = 100;
inline constexpr double kNoise = 0.005;
inline constexpr double kInputMin = -1;
inline constexpr double kInputMax = 1.5;

/// Its outputs are its first states, one for each input.
template <int Inputs>
struct Plant {
  using Input = Eigen::Vector<double, Inputs>;
  using State = Eigen::Vector<double, 2 * Inputs>;

  Eigen::Matrix<double, 2 * Inputs, 2 * Inputs> a;
  Eigen::Matrix<double, 2 * Inputs, Inputs> b;
};

/// Two lags, or the paper's four tanks.
template <int Inputs>
Plant<Inputs> make_plant() {
  Plant<Inputs> plant;
  if constexpr (Inputs == 1) {
    plant.a << 0.95, 0.05, 0, 0.8;
    plant.b << 0, 0.2;
  } else {
    plant.a << 0.921, 0, 0.041, 0, 0, 0.918, 0, 0.033, 0, 0, 0.924, 0, 0, 0, 0, 0.937;
    plant.b << 0.017, 0.001, 0.001, 0.023, 0, 0.061, 0.072, 0;
  }
  return plant;
}

/// The input at whose equilibrium the setpoint is, if this tick has a new one, and otherwise 0.
constexpr double new_level(int tick) {
  if (tick == 0 || tick == kLastStep) return 0.6;
  if (tick < kFirstStep || tick > kLastStep || tick % kStepTicks != 0) return 0;
  return tick / kStepTicks % 2 == 0 ? -0.6 : 1.1;
}

/// Prints the controller's name and its number of inputs, and then each tick's error.
template <int Inputs, class Controller>
void run_loop(const char* name, Controller& controller) {
  using Input = typename Plant<Inputs>::Input;
  using State = typename Plant<Inputs>::State;
  const auto [a, b] = make_plant<Inputs>();
  std::mt19937_64 engine(1);
  std::normal_distribution<double> noise(0, kNoise);
  State state = State::Zero();
  State wanted = State::Zero();
  Input input = Input::Zero();
  std::printf("%s %d\n", name, Inputs);
  for (int tick = 0; tick < kTicks; ++tick) {
    if (new_level(tick) != 0) {
      const Input level = Input::Constant(new_level(tick));
      wanted = (decltype(a)::Identity() - a).inverse() * b * level;
      controller.aim(level, wanted);
    }
    state = a * state + b * input;
    Input measured = state.template head<Inputs>();
    for (double& reading : measured) reading += noise(engine);
    counted_step([&] { controller.step(state, measured, input); });
    std::printf("%g\n", (state - wanted).template head<Inputs>().norm());
  }
}

}  // namespace peddpc::bench
