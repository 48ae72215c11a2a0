#include "run.hpp"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

#include "control/local_controller.hpp"
#include "control/method.hpp"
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
  const Dimensions& d = scenario_.controller.dimensions;
  first_planned_ = tools::is_auto(d) ? scenario_.steps : d.window;
  simulate(scenario_, [&](const tools::Tick& tick) {
    if (tools::is_auto(d) && tick.decision.ready) first_planned_ = std::min(first_planned_, tick.k);
    // A tick without a plan is cheap, and would flatter the figures. The auto method's test of a
    // stalled input makes its plan as usual.
    const bool testing =
        tools::is_auto(d) && tick.decision.ready && tick.decision.status == Status::priming;
    if ((planned(tick.decision.status) || testing) != (tick.k >= first_planned_)) {
      throw std::runtime_error(fmt::format("tick {} is {}", tick.k, name(tick.decision.status)));
    }
    ticks_.push_back(tick);
    record(times_[tick.k], tick.decision.step_us);
  });
  if (tools::count(ticks_) != scenario_.steps) throw std::runtime_error("the plant diverged");
  if (planned_ticks() <= 0) throw std::runtime_error("control never starts");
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
  return spread({times_.begin(), times_.begin() + first_planned_});
}

Spread Run::planning() const {
  return spread({times_.begin() + first_planned_, times_.end()});
}

std::vector<Time> Run::learning_times() const {
  std::vector<Time> times;
  for (const auto& tick : ticks_) {
    if (tick.decision.activity == Activity::learning && tick.decision.status == Status::optimal) {
      times.push_back(times_[tick.k]);
    }
  }
  return times;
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
