// An ordeal of learning compares a loop with itself: left alone, younger, or with a sound sensor.
// One of the guard asks whether it tripped.
#include "ordeals.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>

#include "dice.hpp"
#include "plant.hpp"
#include "ruled_pid.hpp"
#include "score.hpp"

namespace peddpc::fleet {
namespace {

/// Errors are in output scales.
struct Seen {
  double mean_square = 0;
  double peak = 0;
  double mean_input = 0;

  /// A loop that never got near its setpoint passes no ordeal.
  [[nodiscard]] bool held() const { return peak < 0.3; }
};

/// A loop under control, with no load but the one that an ordeal sets.
class Rig {
 public:
  Rig(const Loop& loop, const Usage& usage)
      : plant(loop),
        setpoint(loop.least + 0.7 * (loop.most - loop.least)),
        loop_(loop),
        // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the std::function owns it.
        control_(make_control(loop, usage, alarms)),
        request_(loop.start_input) {}

  Seen run(double periods) {
    const int ticks = static_cast<int>(periods * loop_.period());
    Seen seen;
    for (int k = 0; k < ticks; ++k) {
      const double error = (plant.output(load) - setpoint) / loop_.output_scale;
      const double reading = sensor(plant.read(load, loop_.noise * dice_.normal()));
      const double applied = plant.advance(stuck_at.value_or(request_), load);
      // Nothing tells the user's code that the actuator is stuck.
      request_ = control_(stuck_at ? request_ : applied, reading, setpoint);
      seen.mean_square += error * error / ticks;
      seen.peak = std::max(seen.peak, std::abs(error));
      seen.mean_input += applied / ticks;
    }
    return seen;
  }

  /// Starts cold, and returns the last period of that.
  Seen start() {
    run(5);
    return run(1);
  }

  /// The RMS error over two steps of the setpoint and two of the load.
  double work() {
    double sum = 0;
    for (const double way : {-1, 1}) {
      setpoint += way * 0.3 * (loop_.most - loop_.least);
      sum += run(1).mean_square;
    }
    for (const double way : {-1, 1}) {
      load += way * loop_.load;
      sum += run(1).mean_square;
    }
    return std::sqrt(sum / 4 + kErrorFloor * kErrorFloor);
  }

  Plant plant;
  double setpoint;
  double load = 0;
  std::optional<double> stuck_at;
  Alarms alarms;
  std::function<double(double)> sensor = [](double reading) { return reading; };

 private:
  Loop loop_;
  Control control_;
  Dice dice_{5};
  double request_;
};

bool first_load(const Loop& loop, const Usage& usage) {
  Rig rig(loop, usage);
  const Seen before = rig.start();
  rig.load = -loop.load;
  Plant alone = rig.plant;
  double peak = 0;
  for (int k = 0; k < 2 * loop.period(); ++k) {
    alone.advance(before.mean_input, rig.load);
    peak = std::max(peak, std::abs(alone.output(rig.load) - rig.setpoint) / loop.output_scale);
  }
  return before.held() && rig.run(2).peak < 1.2 * peak + before.peak;
}

bool old_age(const Loop& quiet, const Usage& usage) {
  Loop loop = quiet;
  loop.noise = std::max(loop.noise, 0.01 * loop.output_scale);
  Rig rig(loop, usage);
  if (!rig.start().held()) return false;
  rig.work();
  const double young = rig.work();
  rig.run(1e6 / loop.period());
  return rig.work() < 1.3 * young;
}

bool bad_readings(const Loop& loop, const Usage& usage) {
  Rig sound(loop, usage);
  Rig rig(loop, usage);
  rig.sensor = [dice = Dice(9)](double reading) mutable {
    const double draw = dice.uniform();
    if (draw < 0.05) return std::numeric_limits<double>::quiet_NaN();
    return draw < 0.055 ? reading + dice.uniform(-2, 2) : reading;
  };
  rig.start();
  return sound.start().held() && rig.work() < 1.5 * sound.work();
}

bool dead_actuator(const Loop& loop, const Usage& usage) {
  Rig rig(loop, usage);
  if (!rig.start().held()) return false;
  rig.stuck_at = 0;
  rig.run(5);
  rig.stuck_at.reset();
  rig.run(10);
  return rig.run(1).held();
}

Usage guarded(Usage usage) {
  usage.guarded = true;
  return usage;
}

bool false_trip(const Loop& loop, const Usage& usage) {
  Rig rig(loop, guarded(usage));
  const double setpoint = rig.setpoint;
  rig.start();
  rig.work();
  Dice dice(11);
  for (int i = 0; i < 8 && loop.may_be_switched_off(); ++i) {
    rig.setpoint = kSwitchedOff;
    rig.run(dice.uniform(2, 5));
    rig.setpoint = setpoint;
    rig.run(2);
  }
  return !rig.alarms.tripped;
}

bool missed_trip(const Loop& loop, const Usage& usage) {
  // A cold sensor rightly just stops a fan, and one that is stuck on does no harm.
  if (loop.loss == Loss::fan) return true;
  Rig fallen(loop, guarded(usage));
  Rig stuck(loop, guarded(usage));
  fallen.start();
  stuck.start();
  if (fallen.alarms.tripped || stuck.alarms.tripped) return false;
  fallen.sensor = [](double) { return 0; };
  stuck.stuck_at = kInputMax;
  fallen.run(3);
  stuck.run(3);
  return fallen.alarms.tripped && stuck.alarms.tripped;
}

template <bool Derivative>
bool ruled_gains(const Loop& loop, const Usage& usage) {
  return is_well_damped(loop, usage, Derivative);
}

}  // namespace

const std::vector<Ordeal>& ordeals() {
  static const std::vector<Ordeal> all{
      {"first_load", first_load},       {"old_age", old_age},
      {"bad_readings", bad_readings},   {"dead_actuator", dead_actuator},
      {"false_trip", false_trip},       {"missed_trip", missed_trip},
      {"pi_gains", ruled_gains<false>}, {"pid_gains", ruled_gains<true>}};
  return all;
}

}  // namespace peddpc::fleet
