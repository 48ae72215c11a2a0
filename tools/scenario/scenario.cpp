#include "scenario/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <limits>

#include "io/input_error.hpp"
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

/// Of a uniform random signal, or 0 if it is not given.
Vector read_amplitudes(const Entry& entry, Extent channels) {
  if (!entry.given()) return Vector(channels.size);
  Vector amplitudes = entry.vector(channels);
  if (std::ranges::min(amplitudes) < 0) entry.expected("0 or more");
  return amplitudes;
}

void read_plant_and_signals(Table& table, Scenario& scenario) {
  const Entry noise = table["noise"];
  const Entry e = table["E"];
  const Entry variation = table["disturbance_variation"];
  scenario.plant = read_plant(table);
  scenario.noise = read_amplitudes(noise, {scenario.plant->outputs(), "output"});
  if (!e.given() && !variation.given()) return;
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
  scenario.score_last =
      std::min(scenario.steps, score_last.given() ? score_last.integer(1, kMaxSteps)
                                                  : scenario.controller.dimensions.window);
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
