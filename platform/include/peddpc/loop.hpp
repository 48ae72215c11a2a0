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
//
// `sample` and `actuate` may return a bool instead, and false ends the loop.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>

#include "peddpc/durations.hpp"
#include "peddpc/step.hpp"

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

/// Why a loop has ended.
enum class LoopEnd : std::uint8_t {
  finished,  ///< Its ticks have gone by.
  ticker,    ///< The ticker stopped it, as `LinuxTicker` does on a signal.
  plant,     ///< `sample` or `actuate` returned false.
  tripped,   ///< The same, while the controller's guard was tripped.
};

constexpr const char* name(LoopEnd end) {
  switch (end) {
    case LoopEnd::finished: return "finished";
    case LoopEnd::ticker: return "ticker";
    case LoopEnd::plant: return "plant";
    case LoopEnd::tripped: return "tripped";
  }
  return "unknown";
}

namespace detail {

/// Makes a call to the plant. Only one that returns a bool can end the loop.
template <class Call>
bool goes_on(const Call& call) {
  if constexpr (std::is_same_v<decltype(call()), bool>) {
    return call();
  } else {
    call();
    return true;
  }
}

// A program may give the loop a wrapper of its own, which needs only `input` and `step`.

template <class Step, class = void>
inline constexpr bool kHasStatus = false;
template <class Step>
inline constexpr bool kHasStatus<Step, std::void_t<decltype(Step::status == Status::tripped)>> =
    true;

template <class Controller, class = void>
inline constexpr bool kCanSkip = false;
template <class Controller>
inline constexpr bool kCanSkip<Controller, std::void_t<decltype(std::declval<Controller&>().skip(
                                               std::declval<typename Controller::Input>(), 1))>> =
    true;

template <class Controller>
void mark_gap(Controller& controller, const typename Controller::Input& held, std::int64_t ticks) {
  if constexpr (kCanSkip<Controller>) {
    constexpr std::int64_t kMost = std::numeric_limits<int>::max();
    static_cast<void>(controller.skip(held, static_cast<int>(std::min(ticks, kMost))));
  } else {
    using Measured = typename Controller::Measured;
    Measured missing = Measured::Zero();
    missing.setConstant(std::numeric_limits<typename Measured::Scalar>::quiet_NaN());
    static_cast<void>(controller.step(held, missing));
  }
}

/// What it means if the plant ends the loop after this step.
template <class Step>
LoopEnd end_after([[maybe_unused]] const Step& step) {
  if constexpr (kHasStatus<Step>) {
    if (step.status == Status::tripped) return LoopEnd::tripped;
  }
  return LoopEnd::plant;
}

template <class Ticker, class Controller, class Plant>
LoopEnd run_ticks(Ticker& ticker, Controller& controller, Plant& plant, LoopStats& stats,
                  std::int64_t ticks) {
  using Input = typename Controller::Input;
  using Measured = typename Controller::Measured;
  Input applied = controller.input();
  Measured measured = Measured::Zero();
  const auto period = ticker.period();
  std::int64_t last_stepped = -1;
  bool overran = false;  // Then the ticks that went by were under the input before the last step's.
  LoopEnd plants_end = LoopEnd::plant;

  ticker.start();
  for (std::int64_t tick = 0; tick < ticks;) {
    if (!ticker.wait_until(tick * period)) return LoopEnd::ticker;
    const auto woke = ticker.now();
    auto done = woke;
    stats.jitter.add(woke - tick * period);

    if (woke < (tick + 1) * period) {
      // Before `sample`, which may set a reference from this tick on.
      if (const std::int64_t gap = tick - last_stepped - 1; gap > 0) {
        mark_gap(controller, overran ? applied : Input(controller.input()), gap);
      }
      if (!goes_on([&] { return plant.sample(tick, applied, measured); })) return plants_end;
      auto step = controller.step(applied, measured);
      plants_end = end_after(step);
      const bool wanted = goes_on([&] { return plant.actuate(std::move(step)); });
      done = ticker.now();
      stats.step_time.add(done - woke);
      ++stats.steps;
      if (!wanted) return plants_end;
      last_stepped = tick;
      overran = done >= (tick + 1) * period;
    }

    const std::int64_t next = done / period + 1;
    if (next > tick + 1) ++stats.misses;
    stats.skipped += std::min(next, ticks) - tick - (last_stepped == tick ? 1 : 0);
    tick = next;
  }
  return LoopEnd::finished;
}

}  // namespace detail

/// Runs for `ticks` periods, or until the ticker or the plant ends it, and then applies the safe
/// input. It does so too before it passes on an exception from the plant.
///
/// After an overrun the late input is still applied, ticks that are already past are skipped, and
/// the loop resumes on its original grid. The controller is told of the gap, so that it does not
/// learn from samples that only seem consecutive.
template <class Ticker, class Controller, class Plant>
LoopEnd run_loop(Ticker& ticker, Controller& controller, Plant& plant, LoopStats& stats,
                 std::int64_t ticks = std::numeric_limits<std::int64_t>::max()) {
  LoopEnd end = LoopEnd::finished;
#if defined(__cpp_exceptions)
  // A destructor would not do: none runs for an exception that nothing catches.
  try {
    end = detail::run_ticks(ticker, controller, plant, stats, ticks);
  } catch (...) {
    plant.apply_safe_input();
    throw;
  }
#else
  end = detail::run_ticks(ticker, controller, plant, stats, ticks);
#endif
  plant.apply_safe_input();
  return end;
}

}  // namespace peddpc
