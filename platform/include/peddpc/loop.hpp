// The real-time loop: wait for the tick, sample, step, actuate. It runs on any type with a clock
// and a periodic tick, such as `LinuxTicker` or `SysTicker`:
//
//   void start();                       // sets the clock to 0
//   nanoseconds now() const;            // never goes back
//   nanoseconds period() const;         // tick k is due at k × period
//   bool wait_until(nanoseconds tick);  // false when the loop must stop
//
// and drives any plant with these calls:
//
//   void sample(std::int64_t tick, Input& applied, Measured& measured);
//   void actuate(const Step& step);
//   void apply_safe_input();
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

#include "peddpc/durations.hpp"

namespace peddpc {

struct LoopStats {
  std::int64_t steps = 0;
  /// Ticks whose work was not done when the next tick was due.
  std::int64_t misses = 0;
  /// Ticks that went by without a step.
  std::int64_t skipped = 0;
  /// From the time a tick was due until the loop woke.
  Durations jitter;
  /// Sample, step and actuate.
  Durations step_time;
};

/// Runs for `ticks` periods, or until the ticker stops it, and then applies the safe input.
///
/// After an overrun the late input is still applied, ticks that are already past are skipped, and
/// the loop resumes on its original grid. The controller is told that the next sample is missing,
/// so that it does not learn from samples that only seem consecutive.
template <class Ticker, class Controller, class Plant>
void run_loop(Ticker& ticker, Controller& controller, Plant& plant, LoopStats& stats,
              std::int64_t ticks = std::numeric_limits<std::int64_t>::max()) {
  using Measured = typename Controller::Measured;
  typename Controller::Input applied = controller.input();
  Measured measured = Measured::Zero();
  const auto period = ticker.period();
  std::int64_t last_stepped = -1;

  ticker.start();
  for (std::int64_t tick = 0; tick < ticks && ticker.wait_until(tick * period);) {
    const auto woke = ticker.now();
    auto done = woke;
    stats.jitter.add(woke - tick * period);

    if (woke < (tick + 1) * period) {
      plant.sample(tick, applied, measured);
      if (tick != last_stepped + 1) {
        measured.setConstant(std::numeric_limits<typename Measured::Scalar>::quiet_NaN());
      }
      plant.actuate(controller.step(applied, measured));
      done = ticker.now();
      stats.step_time.add(done - woke);
      ++stats.steps;
      last_stepped = tick;
    }

    const std::int64_t next = done / period + 1;
    if (next > tick + 1) ++stats.misses;
    stats.skipped += std::min(next, ticks) - tick - (last_stepped == tick ? 1 : 0);
    tick = next;
  }
  plant.apply_safe_input();
}

}  // namespace peddpc
