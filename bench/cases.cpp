#include "cases.hpp"

#include <fmt/format.h>

#include <array>
#include <limits>
#include <random>
#include <stdexcept>

#include "plant/linear_plant.hpp"

namespace peddpc::bench {
namespace {

using tools::Scenario;
using tools::Vector;

/// Enough for the priming data to leave the paper's window, so that the exclusion constraint acts.
constexpr int kPlannedTicks = 500;

/// Uniform in [0, 1), with the same numbers under every standard library.
double uniform(std::mt19937_64& engine) {
  return static_cast<double>(engine() >> 11U) * 0x1p-53;
}

void require(bool holds, const char* otherwise) {
  if (!holds) throw std::runtime_error(otherwise);
}

Scenario four_tank(int horizon = 75, int window = 300) {
  Scenario scenario = tools::read_scenario({PEDDPC_ROOT "/examples/four_tank.toml"});
  scenario.controller.dimensions.horizon = horizon;
  scenario.controller.dimensions.window = window;
  scenario.steps = window + kPlannedTicks;
  scenario.score_last = 1;
  return scenario;
}

/// Where the plant settles with each input at this fraction of its range.
tools::Setpoint equilibrium(const Scenario& scenario, Vector input) {
  const auto& settings = scenario.controller.settings;
  for (int i = 0; i < tools::count(input); ++i) {
    input[i] = std::lerp(settings.input_min[i], settings.input_max[i], input[i]);
  }
  const auto plant = scenario.plant->clone();
  for (int k = 0; k < 300; ++k) plant->advance(input);
  return {input, plant->output(input)};
}

/// The setpoint swings between the two ends of the input range, and the plant never catches up.
Scenario swinging() {
  Scenario scenario = four_tank();
  for (int k = scenario.controller.dimensions.window; k < scenario.steps; k += 50) {
    const double end = k % 100 == 0 ? 0.01 : 0.99;
    scenario.events.push_back({k, equilibrium(scenario, {end, end}), {}});
  }
  return scenario;
}

Run saturated() {
  Run run(swinging());
  require(run.most_iterations() >= 50, "too few bounds become active");
  return run;
}

/// Without the exclusion constraint, saturation drains the window. The normals' products then lose
/// their digits, and the solver goes back to the normals.
Run unexcited() {
  Scenario scenario = swinging();
  scenario.controller.settings.epsilon = 0;
  return Run(scenario);
}

Run jumping() {
  Scenario scenario = four_tank();
  std::mt19937_64 engine(1);
  for (int k = scenario.controller.dimensions.window; k < scenario.steps; ++k) {
    scenario.events.push_back({k, equilibrium(scenario, {uniform(engine), uniform(engine)}), {}});
  }
  return Run(scenario);
}

Run noisy() {
  Scenario scenario = four_tank();
  scenario.noise = {0.01, 0.01};
  return Run(scenario);
}

/// The constraint applies on every tick, with the paper's larger ε. The best input still clears it
/// on about one tick in five, and a wider band does not change that.
Run branching(Scenario scenario) {
  scenario.controller.settings.excitation_level = std::numeric_limits<double>::infinity();
  scenario.controller.settings.epsilon = 0.3;
  Run run(scenario);
  require(10 * run.branched_ticks() >= 7 * run.planned_ticks(), "too few ticks branch");
  return run;
}

Run limited(Scenario scenario, int limit) {
  scenario.controller.settings.iteration_limit = limit;
  Run run(scenario);
  require(run.limited_ticks() > 0, "no tick reaches the limit");
  return run;
}

/// The same run under the auto method, with a little noise to learn from. An order of 0 is the
/// default.
Run automatic(Scenario scenario, int least_iterations, int order = 0) {
  scenario.controller = tools::read_scenario({PEDDPC_ROOT "/examples/four_tank.toml",
                                              PEDDPC_ROOT "/bench/auto_controller.toml"})
                            .controller;
  if (order > 0) scenario.controller.dimensions.order = order;
  scenario.noise = {0.001, 0.001};
  Run run(scenario);
  require(run.learning_times().size() >= 20, "too few ticks learn");
  require(run.most_iterations() >= least_iterations, "too few bounds become active");
  return run;
}

/// Two upsets, each a push on the four states and a setpoint for the two inputs, all in [0, 1].
using Upsets = std::array<std::array<double, 6>, 2>;

/// The first upset fills the working set, so that the second must empty it and fill it again.
Scenario upset(Scenario scenario, const Upsets& upsets) {
  int k = scenario.controller.dimensions.window;
  for (const auto& numbers : upsets) {
    Vector push(4);
    for (int i = 0; i < 4; ++i) push[i] = 4 * numbers[i] - 2;
    scenario.events.push_back({k, {}, {{}, push}});
    scenario.events.push_back({k + 1, {}, {{}, Vector(4)}});
    scenario.events.push_back({k + 6, equilibrium(scenario, {numbers[4], numbers[5]}), {}});
    k += 10;
  }
  scenario.steps = k;
  return scenario;
}

/// Random starts, then a climb. It counts iterations rather than time, so that it repeats exactly.
Scenario search_for_slowest() {
  constexpr int kStarts = 30;
  constexpr int kTrials = 150;
  const Scenario example = four_tank();
  std::mt19937_64 engine(2);
  Upsets best{};
  int most = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    Upsets upsets = best;
    for (auto& numbers : upsets) {
      for (double& x : numbers) {
        const double draw = uniform(engine);
        x = trial < kStarts ? draw : std::clamp(x + 0.4 * (draw - 0.5), 0.0, 1.0);
      }
    }
    const int iterations = Run(upset(example, upsets)).most_iterations();
    if (iterations > most) {
      most = iterations;
      best = upsets;
    }
  }
  return upset(example, best);
}

const Scenario& slowest() {
  static const Scenario scenario = search_for_slowest();
  return scenario;
}

/// A ring of lags, each with an input and an output, under the paper's tuning. The horizon is 30,
/// and the window as far above the shortest as the paper's.
Run ring(int channels) {
  const tools::Matrix zero(channels, Vector(channels));
  tools::LinearModel model{zero, zero, zero, zero, zero};
  for (int i = 0; i < channels; ++i) {
    model.a[i][i] = 0.9;
    model.a[i][(i + 1) % channels] += 0.03;
    model.b[i][i] = 0.05;
    model.c[i][i] = 1;
  }
  Scenario scenario = four_tank(30);
  scenario.plant = std::make_shared<tools::LinearPlant>(model, Vector(channels));
  scenario.noise = Vector(channels);
  auto& settings = scenario.controller.settings;
  for (auto* limits :
       {&settings.input_min, &settings.input_max, &settings.priming_min, &settings.priming_max}) {
    limits->resize(channels, limits->front());
  }
  settings.input_weight.resize(1);  // One number is a multiple of the identity.
  settings.output_weight.resize(1);
  Dimensions& d = scenario.controller.dimensions;
  d.inputs = d.outputs = channels;
  d.window = minimum_window(d) * 6 / 5;
  scenario.steps = d.window + kPlannedTicks;
  scenario.setpoint = equilibrium(scenario, Vector(channels, 0.8));
  return Run(scenario);
}

}  // namespace

std::vector<Case> all_cases() {
  std::vector<Case> cases = {
      {Group::compared, "quiet", [] { return Run(four_tank()); }},
      {Group::compared, "saturated", saturated},
      {Group::compared, "jumping", jumping},
      {Group::compared, "noisy", noisy},
      {Group::compared, "branching", [] { return branching(four_tank()); }},
      {Group::compared, "square", [] { return Run(four_tank(75, 248)); }},
      {Group::compared, "slowest", [] { return Run(slowest()); }},
      {Group::limited, "at_limit",
       [] { return limited(slowest(), Run(slowest()).most_iterations() - 1); }},
      {Group::limited, "limit_10", [] { return limited(swinging(), 10); }},
      {Group::limited, "unexcited", unexcited},
      {Group::automatic, "auto_quiet", [] { return automatic(four_tank(), 0); }, "quiet"},
      {Group::automatic, "auto_saturated", [] { return automatic(swinging(), 12); }, "saturated"},
      {Group::smoke, "tiny", [] { return branching(four_tank(15, 90)); }},
      {Group::automatic, "auto_tiny", [] { return automatic(four_tank(15, 90), 0, 4); }, "tiny"},
  };
  for (const int horizon : {25, 50, 100, 150}) {
    cases.push_back({Group::growth, fmt::format("horizon_{}", horizon),
                     [=] { return Run(four_tank(horizon, 4 * horizon)); }});
  }
  for (const int window : {300, 400, 470, 500, 700, 1000, 3000}) {
    cases.push_back({Group::growth, fmt::format("window_{}", window),
                     [=] { return Run(four_tank(75, window)); }});
  }
  for (const int channels : {1, 2, 4, 8}) {
    cases.push_back(
        {Group::growth, fmt::format("channels_{}", channels), [=] { return ring(channels); }});
  }
  return cases;
}

}  // namespace peddpc::bench
