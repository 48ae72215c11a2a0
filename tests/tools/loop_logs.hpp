// Logs of known plants, in open loop and under a PID controller.
#pragma once

#include <fmt/format.h>

#include <functional>
#include <string>

#include "io/arrays.hpp"
#include "log_support.hpp"
#include "simulation/dice.hpp"

namespace peddpc::tools {

/// y(k + 1) = a1·y(k) + a2·y(k − 1) + b1·u(k − delay) + b2·u(k − delay − 1), read with noise.
struct KnownPlant {
  double a1 = 0;
  double a2 = 0;
  double b1 = 0;
  double b2 = 0;
  int delay = 0;
  double noise = 0;
  double (*disturbance)(int) = [](int) { return 0.0; };

  /// `input` gets the sample's number and its reading.
  [[nodiscard]] std::string log(int samples,
                                const std::function<double(int, double)>& input) const {
    Dice dice(1);
    Vector inputs(delay + 1);
    std::string text = "u,y\n";
    double y = 0;
    double previous = 0;
    for (int k = 0; k < samples; ++k) {
      const double reading = y + disturbance(k) + noise * dice.gaussian();
      text += fmt::format("{:.6g},{:.6g}\n", inputs.emplace_back(input(k, reading)), reading);
      const double next = a1 * y + a2 * previous + b1 * inputs[k + 1] + b2 * inputs[k];
      previous = y;
      y = next;
    }
    return text;
  }

  [[nodiscard]] std::string open_loop_log(int samples, int hold) const {
    return log(samples, [hold](int k, double) { return random_level(k / hold); });
  }

  /// The setpoint jumps between ±`step` every 200 samples. Each input is of its own row's reading.
  [[nodiscard]] std::string pid_log(int samples, double step, double p, double i, double d) const {
    return log(samples, [=, sum = 0.0, last = 0.0](int k, double reading) mutable {
      const double error = (k / 200 % 2 == 0 ? step : -step) - reading;
      const double input = p * error + i * (sum += error) - d * (reading - last);
      last = reading;
      return input;
    });
  }
};

/// Its poles are 1.22 and 0.82.
inline constexpr KnownPlant kLevitatedBall{2.04, -1.0004, 0.06, 0.06, 0, 0.002};

}  // namespace peddpc::tools
