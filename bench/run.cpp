#include "run.hpp"

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

#include "control/local_controller.hpp"
#include "simulation/closed_loop.hpp"

namespace peddpc::bench {
namespace {

template <class Observer>
void simulate(const tools::Scenario& scenario, Observer observer) {
  tools::run_closed_loop(scenario, *tools::make_local_controller(scenario.controller), observer);
}

bool planned(Status status) {
  return status == Status::optimal || status == Status::unexcited ||
         status == Status::iteration_limit;
}

}  // namespace

Run::Run(tools::Scenario scenario) : scenario_(std::move(scenario)), times_(scenario_.steps) {
  simulate(scenario_, [this](const tools::Tick& tick) {
    // A tick without a plan is cheap, and would flatter the figures.
    if (planned(tick.decision.status) != (tick.k >= window())) {
      throw std::runtime_error(fmt::format("tick {} is {}", tick.k, name(tick.decision.status)));
    }
    ticks_.push_back(tick);
    record(times_[tick.k], tick.decision.step_us);
  });
  if (tools::count(ticks_) != scenario_.steps) throw std::runtime_error("the plant diverged");
}

void Run::repeat() {
  simulate(scenario_, [this](const tools::Tick& tick) {
    if (tick.decision.input != ticks_[tick.k].decision.input) {
      throw std::runtime_error(fmt::format("tick {} differs between repeats", tick.k));
    }
    record(times_[tick.k], tick.decision.step_us);
  });
}

Spread Run::priming() const {
  return spread({times_.begin(), times_.begin() + window()});
}

Spread Run::planning() const {
  return spread({times_.begin() + window(), times_.end()});
}

std::size_t Run::memory_bytes() const {
  return tools::local_memory_bytes(scenario_.controller);
}

int Run::most_iterations() const {
  int most = 0;
  for (const auto& tick : ticks_) most = std::max(most, tick.decision.iterations);
  return most;
}

int Run::branched_ticks() const {
  int ticks = 0;
  for (const auto& tick : ticks_) ticks += tick.decision.branch != Branch::none ? 1 : 0;
  return ticks;
}

int Run::limited_ticks() const {
  int ticks = 0;
  for (const auto& tick : ticks_) ticks += tick.decision.status == Status::iteration_limit ? 1 : 0;
  return ticks;
}

}  // namespace peddpc::bench
