#include "scenario/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include "control/method.hpp"
#include "io/input_error.hpp"
#include "plant/input_history.hpp"
#include "scenario/controller_table.hpp"
#include "scenario/plant_table.hpp"
#include "scenario/timeline.hpp"
#include "scenario/toml_document.hpp"

namespace peddpc::tools {
namespace {

Table& required_table(TomlDocument& document, const std::string& name, const std::string& path) {
  if (document.tables(name).empty()) {
    throw InputError(path, fmt::format("there is no [{}] table; add one, as in "
                                       "examples/four_tank.toml",
                                       name));
  }
  return document.table(name);
}

TomlDocument assemble_document(const ScenarioSource& source) {
  TomlDocument document(source.path);
  if (source.controller_path) {
    TomlDocument other(*source.controller_path);
    document.table("controller") = required_table(other, "controller", *source.controller_path);
  }
  for (const std::string& assignment : source.assignments) document.set("--set", assignment);
  for (const std::string& assignment : source.variations) document.set("--vary", assignment);
  document.refuse_tables_but({"plant", "controller", "setpoint", "run", "events"});
  return document;
}

/// Of a random signal or of a step, or 0 if it is not given.
Vector read_amplitudes(const Entry& entry, Extent channels) {
  if (!entry.given()) return Vector(channels.size);
  Vector amplitudes = entry.vector(channels);
  if (std::ranges::min(amplitudes) < 0) entry.expected("0 or more");
  return amplitudes;
}

Quantiser read_actuator(const Entry& step, const Entry& rounding, Extent inputs) {
  Quantiser actuator{read_amplitudes(step, inputs)};
  if (!rounding.given()) return actuator;
  if (!step.given()) rounding.refuse("needs a step to round to; add actuator_step");
  actuator.rounding = static_cast<Rounding>(rounding.choice({"nearest", "down"}));
  return actuator;
}

std::vector<int> read_delays(const Entry& entry, Extent inputs) {
  if (!entry.given()) return {};
  std::vector<int> delays;
  for (const double ticks : entry.vector(inputs)) {
    if (ticks < 0 || ticks > kMaxDelayTicks || ticks != std::floor(ticks)) {
      entry.expected(fmt::format("whole ticks from 0 to {}", kMaxDelayTicks));
    }
    delays.push_back(static_cast<int>(ticks));
  }
  return delays;
}

void read_plant_and_signals(Table& table, Scenario& scenario) {
  const Entry noise = table["noise"];
  const Entry gaussian_noise = table["gaussian_noise"];
  const Entry sensor_step = table["sensor_step"];
  const Entry sensor_period = table["sensor_period"];
  const Entry actuator_step = table["actuator_step"];
  const Entry actuator_rounding = table["actuator_rounding"];
  const Entry delay_ticks = table["delay_ticks"];
  const Entry e = table["E"];
  const Entry variation = table["disturbance_variation"];
  scenario.plant = read_plant(table);

  const Extent inputs{scenario.plant->inputs(), "input"};
  const Extent outputs{scenario.plant->outputs(), "output"};
  scenario.noise = read_amplitudes(noise, outputs);
  if (gaussian_noise.given()) scenario.gaussian_noise = read_amplitudes(gaussian_noise, outputs);
  scenario.sensor = {read_amplitudes(sensor_step, outputs)};
  scenario.sensor_period = read_amplitudes(sensor_period, outputs);
  scenario.actuator = read_actuator(actuator_step, actuator_rounding, inputs);
  scenario.delay_ticks = read_delays(delay_ticks, inputs);
  if (!e.given() && !variation.given()) return;
  if (scenario.plant->states() == 0) {
    (e.given() ? e : variation).refuse("needs a plant with a state; use an event with input_load");
  }
  scenario.disturbance_matrix = e.matrix({scenario.plant->states(), "state"}, {Extent::kAny, ""});
  scenario.disturbance_variation =
      read_amplitudes(variation, {count(scenario.disturbance_matrix.front()), "disturbance"});
}

void read_controller_for_plant(Table& table, Scenario& scenario) {
  scenario.controller = read_controller(table, scenario.plant->inputs(), scenario.plant->outputs());
  if (scenario.controller.dimensions.disturbances > scenario.disturbances()) {
    table["disturbances"].expected(
        fmt::format("at most {}, the columns of plant.E", scenario.disturbances()));
  }
}

void read_run(Table& table, Scenario& scenario) {
  const Entry steps = table["steps"];
  const Entry seed = table["seed"];
  const Entry score_last = table["score_last"];
  const Entry dither = table["dither"];
  table.refuse_unknown_keys();

  if (dither.given())
    scenario.dither = read_amplitudes(dither, {scenario.plant->inputs(), "input"});
  scenario.steps = steps.integer(1, kMaxSteps);
  scenario.score_last = std::min(
      scenario.steps, score_last.given()
                          ? score_last.integer(1, kMaxSteps)
                          : default_score_last(scenario.controller.dimensions, scenario.steps));
  if (seed.given()) {
    scenario.controller.settings.seed =
        static_cast<std::uint32_t>(seed.whole_number(0, std::numeric_limits<std::uint32_t>::max()));
  }
}

}  // namespace

Scenario read_scenario(const ScenarioSource& source) {
  TomlDocument document = assemble_document(source);
  const auto table = [&](const char* name) -> Table& {
    return required_table(document, name, source.path);
  };
  Scenario scenario;
  read_plant_and_signals(table("plant"), scenario);
  read_controller_for_plant(table("controller"), scenario);
  read_run(table("run"), scenario);
  read_timeline(table("setpoint"), document.tables("events"), scenario);
  return scenario;
}

}  // namespace peddpc::tools
