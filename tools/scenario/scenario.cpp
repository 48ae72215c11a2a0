#include "scenario/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <map>
#include <string_view>

#include "control/local_controller.hpp"
#include "io/input_error.hpp"
#include "scenario/controller_table.hpp"
#include "scenario/plant_table.hpp"
#include "scenario/toml_document.hpp"

namespace peddpc::tools {
namespace {

constexpr int kMaxSteps = 10'000'000;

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
  for (const std::string& assignment : source.assignments) document.set(assignment);
  document.refuse_tables_but({"plant", "controller", "setpoint", "run", "events"});
  return document;
}

void read_plant_and_noise(Table& table, Scenario& scenario) {
  const Entry noise = table["noise"];
  scenario.plant = read_plant(table);
  const int outputs = scenario.plant->outputs();
  scenario.noise = noise.given() ? noise.vector({outputs, "output"}) : Vector(outputs);
  if (*std::min_element(scenario.noise.begin(), scenario.noise.end()) < 0) {
    noise.expected("0 or more");
  }
}

void read_run(Table& table, Scenario& scenario) {
  const Entry steps = table["steps"];
  const Entry seed = table["seed"];
  const Entry score_last = table["score_last"];
  table.refuse_unknown_keys();

  scenario.steps = steps.integer(1, kMaxSteps);
  scenario.score_last =
      std::min(scenario.steps, score_last.given() ? score_last.integer(1, kMaxSteps)
                                                  : scenario.controller.dimensions.window);
  if (seed.given()) {
    scenario.controller.settings.seed =
        static_cast<std::uint32_t>(seed.whole_number(0, std::numeric_limits<std::uint32_t>::max()));
  }
}

/// Follows the setpoint through a scenario, and has the library judge each one before the run.
class SetpointReader {
 public:
  explicit SetpointReader(const ControllerConfig& config)
      : config_(config), judge_(make_local_controller(config)) {}

  /// A part that is not given stays as it was. The first needs all that the form does.
  Setpoint next(const Entry& input, const Entry& output) {
    const Dimensions& d = config_.dimensions;
    if (output.given() || last_.output.empty()) last_.output = output.vector({d.outputs, "output"});
    const bool needs_input = d.form != Form::incremental && d.terminal == Terminal::setpoint;
    if (input.given() || (needs_input && last_.input.empty()))
      last_.input = input.vector({d.inputs, "input"});
    try {
      judge_->set_setpoint(last_);
    } catch (const Refusal& refusal) {
      const auto& s = config_.settings;
      if (std::string_view(refusal.field).starts_with("output")) {
        refuse(output, refusal, s.output_min, s.output_max);
      }
      refuse(input, refusal, s.input_min, s.input_max);
    }
    return last_;
  }

 private:
  [[noreturn]] static void refuse(const Entry& entry, const Refusal& refusal, const Vector& min,
                                  const Vector& max) {
    throw InputError(entry.where, fmt::format("{}; {}.{} is {} and the bounds are [{}] to [{}]",
                                              refusal.what(), entry.table, entry.key, entry.written,
                                              fmt::join(min, ", "), fmt::join(max, ", ")));
  }

  const ControllerConfig& config_;
  std::unique_ptr<LoopController> judge_;
  Setpoint last_;
};

Setpoint read_setpoint(Table& table, SetpointReader& setpoints) {
  const Entry input = table["input"];
  const Entry output = table["output"];
  table.refuse_unknown_keys();
  return setpoints.next(input, output);
}

Event read_event(Table& table, const Plant& plant, SetpointReader& setpoints) {
  const Entry at = table["at"];
  const Entry input = table["input_setpoint"];
  const Entry output = table["output_setpoint"];
  const Entry b = table["B"];
  const Entry load = table["load"];
  table.refuse_unknown_keys();

  const Extent states{plant.states(), "state"};
  Event event;
  event.at = at.integer(0, kMaxSteps);
  if (input.given() || output.given()) event.setpoint = setpoints.next(input, output);
  if (b.given() && !plant.has_input_matrix()) b.refuse("needs a linear plant; use load instead");
  if (b.given()) event.plant.input_matrix = b.matrix(states, {plant.inputs(), "input"});
  if (load.given()) event.plant.load = load.vector(states);
  if (!event.setpoint && !b.given() && !load.given()) {
    throw InputError(table.where(),
                     "this event does nothing; add output_setpoint, input_setpoint, B or load");
  }
  return event;
}

/// Reads in order of time, since an event may change half of the setpoint before it.
std::vector<Event> read_events(const std::vector<Table>& tables, const Plant& plant,
                               SetpointReader& setpoints) {
  std::multimap<int, Table> by_time;
  for (Table table : tables) {
    const Entry at = table["at"];
    by_time.emplace(at.given() ? at.integer(0, kMaxSteps) : 0, std::move(table));
  }
  std::vector<Event> events;
  events.reserve(by_time.size());
  for (auto& [at, table] : by_time) events.push_back(read_event(table, plant, setpoints));
  return events;
}

}  // namespace

Scenario read_scenario(const ScenarioSource& source) {
  TomlDocument document = assemble_document(source);
  const auto table = [&](const char* name) -> Table& {
    return required_table(document, name, source.path);
  };
  Scenario scenario;
  read_plant_and_noise(table("plant"), scenario);
  const Plant& plant = *scenario.plant;
  scenario.controller = read_controller(table("controller"), plant.inputs(), plant.outputs());
  read_run(table("run"), scenario);
  SetpointReader setpoints(scenario.controller);
  scenario.setpoint = read_setpoint(table("setpoint"), setpoints);
  scenario.events = read_events(document.tables("events"), plant, setpoints);
  return scenario;
}

}  // namespace peddpc::tools
