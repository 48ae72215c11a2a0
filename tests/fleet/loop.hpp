// Ordinary single loops, drawn at random: twelve kinds of device, each with the flaws of its kind.
//
// Time is in ticks. The state is near 1 at full effort, and the effort is the input as a part of
// 100, after the actuator's flaws.
#pragma once

#include <string_view>
#include <vector>

namespace peddpc::fleet {

inline constexpr double kInputMax = 100;
/// The setpoint with which people switch a loop off.
inline constexpr double kSwitchedOff = -0.1;

/// How what the process loses depends on its state.
enum class Loss { linear, radiation, root, square, constant, fan };

struct Loop {
  int number = 0;
  std::string_view kind;

  // What the user can tell the controller.
  double input_min = 0;
  double start_input = 0;
  double output_scale = 0;

  // The actuator.
  int window = 1;       ///< A relay is on for the input's part of each window of this many ticks.
  double slew = 1;      ///< The most that it moves in a tick. 1 is no limit.
  double stiction = 0;  ///< It sticks until the input is this far off, and then jumps to it.
  double play = 0;      ///< Backlash.
  double dead = 0;      ///< Inputs within this of 0 do nothing.
  double bend = 0;      ///< The slope at full effort is e to this power times that at none.
  double cooling = 1;   ///< The strength of a negative effort.

  // The process.
  Loss loss = Loss::linear;
  double lag = 1;
  double second_lag = 0;
  double delay = 0;
  double start = 0;
  double sign = 1;       ///< Of the reading that the controller gets.
  double steepness = 0;  ///< Of an S-shaped curve from the state to the output. 0 is a line.

  // The sensor.
  double noise = 0;
  double quantum = 0;
  int refresh = 1;  ///< It gives a new reading on one tick in this many.

  // What happens to it.
  double least = 0.2;  ///< The lowest setpoint.
  double most = 0.6;   ///< The highest.
  double load = 0.1;   ///< The size of a load step.
  double cycle = 0;    ///< The size of a periodic load.
  double wander = 0;   ///< The size of a wandering one.
  bool load_at_output = false;

  /// Ticks enough for a well-tuned loop to settle.
  [[nodiscard]] int period() const;

  /// Whether a setpoint out of reach is a safe way to do that.
  [[nodiscard]] bool may_be_switched_off() const {
    return input_min == 0 && loss != Loss::constant && loss != Loss::fan;
  }

  /// The stride that the manual of release 0.2 advises to a user who knows the plant.
  [[nodiscard]] int advised_stride() const;

  /// The same loop, for a user who reads the sensor this many times as often.
  [[nodiscard]] Loop sampled_faster(int times) const;
};

std::vector<std::string_view> kind_names();

/// A number, from 0, always gives the same loop. The kinds take turns.
Loop draw_loop(int number);

}  // namespace peddpc::fleet
