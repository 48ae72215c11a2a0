#include "scenario/timeline.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string_view>

#include "control/local_controller.hpp"
#include "control/method.hpp"
#include "io/input_error.hpp"
#include "scenario/controller_table.hpp"

namespace peddpc::tools {
namespace {

std::optional<bool> flag_if_given(const Entry& entry) {
  return entry.given() ? std::optional(entry.flag()) : std::nullopt;
}

std::optional<int> channel_if_given(const Entry& entry, int channels) {
  return entry.given() ? std::optional(entry.integer(1, channels) - 1) : std::nullopt;
}

std::optional<Vector> vector_if_given(const Entry& entry, Extent extent) {
  return entry.given() ? std::optional(entry.vector(extent)) : std::nullopt;
}

/// Follows the setpoint and the settings through a scenario, in order of time.
class TimelineReader {
 public:
  explicit TimelineReader(const Scenario& scenario)
      : scenario_(scenario),
        plant_(*scenario.plant),
        config_(scenario.controller),
        judge_(make_local_controller(config_)) {}

  /// A part that is not given stays as it was. The first needs all that the form does.
  Setpoint next_setpoint(const Entry& input, const Entry& output) {
    const Dimensions& d = config_.dimensions;
    const bool needs_input =
        !is_auto(d) && d.form != Form::incremental && d.terminal == Terminal::setpoint;
    if (output.given() || setpoint_.output.empty()) {
      setpoint_.output = output.vector({d.outputs, "output"});
    }
    if (input.given() || (needs_input && setpoint_.input.empty())) {
      setpoint_.input = input.vector({d.inputs, "input"});
    }
    try {
      judge_->set_setpoint(setpoint_);
    } catch (const Refusal& refusal) {
      const bool of_output = std::string_view(refusal.field).starts_with("output");
      const Entry& entry = of_output ? output : input;
      const Bounds bounds = of_output ? output_bounds(config_) : input_bounds(config_);
      throw InputError(entry.where,
                       fmt::format("{}; {}.{} is {} and the bounds are [{}] to [{}]",
                                   refusal.what(), entry.table, entry.key, entry.written,
                                   fmt::join(bounds.min, ", "), fmt::join(bounds.max, ", ")));
    }
    return setpoint_;
  }

  Event next_event(Table& table) {
    const Entry at = table["at"];
    const Entry input = table["input_setpoint"];
    const Entry output = table["output_setpoint"];
    Event event;
    read_plant_change(table, event);
    event.fault = read_fault(table);
    event.controller = read_controller_change(table);
    if (const Entry manual = table["manual_input"]; manual.given()) {
      if (!manual_) manual.refuse("needs manual mode; add manual = true");
      event.manual_input = manual.vector({plant_.inputs(), "input"});
    }
    table.refuse_unknown_keys();

    event.at = at.integer(0, kMaxSteps);
    if (const Entry ticks = table["ticks"]; ticks.given() && !event.fault) {
      ticks.refuse("goes only with a fault; end any other change with a second event");
    }
    if (table.size() == 1) {
      throw InputError(table.where(), "this event does nothing; add a key such as output_setpoint");
    }
    if (event.controller) judge(*event.controller, table);
    if (input.given() || output.given()) event.setpoint = next_setpoint(input, output);
    return event;
  }

 private:
  [[nodiscard]] std::optional<Matrix> matrix_if_given(const Entry& entry, Extent cols) const {
    if (!entry.given()) return {};
    if (!plant_.has_matrices()) {
      entry.refuse("needs a linear plant with matrices; use input_gain or input_load instead");
    }
    return entry.matrix({plant_.states(), "state"}, cols);
  }

  void read_plant_change(Table& table, Event& event) const {
    const Extent states{plant_.states(), "state"};
    const Extent inputs{plant_.inputs(), "input"};
    event.plant.state_matrix = matrix_if_given(table["A"], states);
    event.plant.input_matrix = matrix_if_given(table["B"], inputs);
    if (const Entry load = table["load"]; load.given()) {
      if (states.size == 0) load.refuse("needs a plant with a state; use input_load instead");
      event.plant.load = load.vector(states);
    }
    event.input_gain = vector_if_given(table["input_gain"], inputs);
    event.input_load = vector_if_given(table["input_load"], inputs);
    if (const Entry level = table["disturbance"]; level.given()) {
      if (scenario_.disturbances() == 0) level.refuse("needs a plant with a matrix E");
      event.disturbance = level.vector({scenario_.disturbances(), "disturbance"});
    }
  }

  [[nodiscard]] std::optional<Fault> read_fault(Table& table) const {
    const int sensors = plant_.outputs() + scenario_.disturbances();
    const Entry ticks = table["ticks"];
    const Entry error = table["sensor_error"];
    Fault fault{ticks.given() ? ticks.integer(1, kMaxSteps) : kMaxSteps,
                error.given() ? error.any_numbers({sensors, "sensor"}) : Vector(),
                channel_if_given(table["stuck_sensor"], sensors),
                channel_if_given(table["stuck_actuator"], plant_.inputs()),
                channel_if_given(table["dead_actuator"], plant_.inputs())};
    if (const Entry value = table["dead_value"]; value.given()) {
      if (!fault.dead_actuator) value.refuse("goes only with dead_actuator");
      fault.dead_value = value.number();
      if (!std::isfinite(fault.dead_value)) value.expected("finite");
    }
    if (error.given() || fault.stuck_sensor || fault.stuck_actuator || fault.dead_actuator) {
      return fault;
    }
    return {};
  }

  /// Bounds alone have calls of their own, which cost far less than a retune.
  std::optional<ControllerChange> read_controller_change(Table& table) {
    ControllerChange change;
    change.learning = flag_if_given(table["learning"]);
    change.manual = flag_if_given(table["manual"]);
    change.reset_trip = flag_if_given(table["reset_trip"]).value_or(false);
    manual_ = change.manual.value_or(manual_);
    const std::vector<std::string> keys = read_settings(table, config_);
    for (const std::string& key : keys) {
      if (key == "input_min" || key == "input_max") {
        change.input_bounds = input_bounds(config_);
      } else if (key == "output_min" || key == "output_max") {
        change.output_bounds = output_bounds(config_);
      } else {
        change.settings = config_.settings;
      }
    }
    if (change.learning || change.manual || change.reset_trip || !keys.empty()) return change;
    return {};
  }

  void judge(const ControllerChange& change, Table& table) {
    try {
      judge_->apply(change);
    } catch (const Refusal& refusal) {
      throw InputError(table[refusal.field].where,
                       fmt::format("the controller refuses this event: {}", refusal.what()));
    }
  }

  const Scenario& scenario_;
  const Plant& plant_;
  ControllerConfig config_;
  std::unique_ptr<LoopController> judge_;
  Setpoint setpoint_;
  bool manual_ = false;
};

/// Works on a copy, so that the table's keys do not yet count as known.
void reserve_features(Table event, Dimensions& d) {
  d.output_bounds = d.output_bounds || event["output_min"].given() || event["output_max"].given();
  d.rate_limits = d.rate_limits || event["input_rate_max"].given();
  d.move_weight = d.move_weight || event["move_weight"].given();
}

}  // namespace

void read_timeline(Table& setpoint, std::vector<Table> events, Scenario& scenario) {
  std::multimap<int, Table> by_time;
  for (Table& table : events) {
    reserve_features(table, scenario.controller.dimensions);
    const Entry at = table["at"];
    by_time.emplace(at.given() ? at.integer(0, kMaxSteps) : 0, std::move(table));
  }

  const Entry input = setpoint["input"];
  const Entry output = setpoint["output"];
  scenario.preview = flag_if_given(setpoint["preview"]).value_or(false);
  setpoint.refuse_unknown_keys();

  TimelineReader reader(scenario);
  scenario.setpoint = reader.next_setpoint(input, output);
  for (auto& [at, table] : by_time) scenario.events.push_back(reader.next_event(table));
}

}  // namespace peddpc::tools
