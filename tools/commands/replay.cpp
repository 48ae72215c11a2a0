#include "replay/replay.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <map>

#include "cli/outputs.hpp"
#include "commands/commands.hpp"
#include "commands/log_command.hpp"
#include "control/local_controller.hpp"
#include "control/log_samples.hpp"
#include "control/method.hpp"
#include "identify/recording.hpp"
#include "io/input_error.hpp"
#include "io/progress.hpp"
#include "io/wording.hpp"
#include "replay/replay_csv.hpp"
#include "scenario/controller_table.hpp"
#include "scenario/toml_document.hpp"

namespace peddpc::tools {
namespace {

constexpr int kShownTicks = 10;

struct ReplaySummary {
  std::map<Status, int> status_counts;
  int predicted = 0;  ///< Good samples for which there was a plan.
  Vector squared_errors;
  std::vector<ReplayTick> shown;

  void add(const Log& log, const ReplayTick& tick) {
    ++status_counts[tick.status];
    if (tick.prediction.empty() || log.streak[tick.sample] == 0) return;
    ++predicted;
    squared_errors.resize(tick.prediction.size());
    for (int i = 0; i < count(squared_errors); ++i) {
      squared_errors[i] += std::pow(tick.prediction[i] - log.outputs[i].values[tick.sample], 2);
    }
    // Evenly from the first plan to the end.
    const int spacing = shown.empty() ? 0 : (log.samples() - shown[0].sample - 1) / kShownTicks + 1;
    if (shown.empty() || tick.sample >= shown.back().sample + spacing) shown.push_back(tick);
  }

  [[nodiscard]] Vector rms_errors() const {
    Vector errors = squared_errors;
    for (double& error : errors) error = std::sqrt(error / predicted);
    return errors;
  }
};

/// From the option, else from the file, else the log's means.
Setpoint choose_setpoint(const Arguments& arguments, Table& table, const Log& log) {
  const Recording recording = recording_of(log);
  Setpoint setpoint;
  for (const Statistics& channel : recording.statistics) {
    (count(setpoint.input) < recording.inputs ? setpoint.input : setpoint.output)
        .push_back(channel.mean);
  }
  read_given_setpoint(table, recording.inputs, recording.outputs, setpoint);
  setpoint.output =
      numbers_of(arguments, "--setpoint", recording.outputs).value_or(setpoint.output);
  return setpoint;
}

std::string tick_table(const Log& log, const std::vector<ReplayTick>& ticks) {
  std::string text = fmt::format("\n{:>8}", "line");
  for (const LogChannel& input : log.inputs) {
    text += fmt::format(" {:>13.13} {:>10}", excerpt(input.name), "planned");
  }
  for (const LogChannel& output : log.outputs) {
    text += fmt::format(" {:>13.13} {:>10}", excerpt(output.name), "predicted");
  }
  for (const ReplayTick& tick : ticks) {
    text += fmt::format("\n{:>8}", log.lines[tick.sample]);
    const auto add_pairs = [&](const std::vector<LogChannel>& logged, const Vector& other) {
      for (int i = 0; i < count(other); ++i) {
        text += fmt::format(" {:>13.5g} {:>10.5g}", logged[i].values[tick.sample], other[i]);
      }
    };
    add_pairs(log.inputs, tick.input);
    add_pairs(log.outputs, tick.prediction);
  }
  return text + '\n';
}

std::string what_a_plan_needs(const Dimensions& dimensions) {
  if (is_auto(dimensions)) {
    return "it needs a log in which the outputs clearly answer the inputs. Use a longer or richer "
           "log, and leave stride unset if the plant is slow or has a long dead time";
  }
  return fmt::format(
      "it needs more than its window of {} good samples, with exciting inputs. Use a longer or "
      "richer log, or a shorter window",
      dimensions.window);
}

Outcome replay_outcome(const Log& log, const ControllerConfig& config, const Setpoint& setpoint,
                       int stride, const ReplaySummary& summary) {
  Outcome outcome;
  outcome.warnings = log.warnings;
  Json counts;
  std::vector<std::string> statuses;
  for (const auto& [status, ticks] : summary.status_counts) {
    counts.add(name(status), ticks);
    statuses.push_back(fmt::format("{} {}", ticks, name(status)));
  }
  outcome.json.add("samples", log.samples())
      .add("setpoint", setpoint.output)
      .add("status_counts", counts)
      .add("prediction_rms", summary.rms_errors());
  if (is_auto(config.dimensions)) outcome.json.add("stride", stride);
  outcome.text = fmt::format("Samples     {}: {}\nSetpoint    {:.5g}\n", log.samples(),
                             fmt::join(statuses, ", "), fmt::join(setpoint.output, ", "));
  outcome.success = summary.predicted > 0;
  if (outcome.success) {
    outcome.text += fmt::format(
        "Prediction  RMS error {:.3g}, {}\n{}", fmt::join(summary.rms_errors(), ", "),
        stride > 1 ? fmt::format("from the mean expected over each stride of {}", stride)
                   : "one tick ahead",
        tick_table(log, summary.shown));
  } else {
    outcome.warnings.push_back("the controller never made a plan: " +
                               what_a_plan_needs(config.dimensions));
  }
  return outcome;
}

Outcome run_replay(const Arguments& arguments) {
  const std::string& path = arguments.all("FILE").front();
  TomlDocument document(path);
  Table& table = controller_table_of(document, path);
  const Log log = read_log(arguments);
  const ControllerConfig config = read_controller(table, count(log.inputs), count(log.outputs));
  const Setpoint setpoint = choose_setpoint(arguments, document.table("setpoint"), log);
  std::optional<OutputFile> csv = open_output(arguments, "--csv");
  if (csv) csv->write(replay_csv_header(log));

  const int stride = stride_for(log, config);
  ReplaySummary summary;
  try {
    Progress progress(log.samples(), "samples");
    replay(log, config, setpoint, stride, [&](const ReplayTick& tick) {
      summary.add(log, tick);
      if (csv) csv->write(replay_csv_row(log, tick));
      progress.update(tick.sample + 1);
    });
  } catch (const Refusal& refusal) {
    throw InputError(path,
                     fmt::format("{}; change --setpoint or the [setpoint] table", refusal.what()));
  }
  if (csv) csv->commit();
  return replay_outcome(log, config, setpoint, stride, summary);
}

}  // namespace

Command replay_command() {
  return {"replay", "Show what a controller would have done during a log",
          "peddpc replay controller.toml examples/heater_log.csv --inputs u1,u2 --outputs y1,y2 "
          "--setpoint 50,42",
          with_log_options(
              {{"FILE", "FILE", "A TOML file with a [controller] table", Option::Times::once}},
              {{"--setpoint", "LIST",
                "The outputs to aim at; by default the file's, or the log's mean"},
               {"--csv", "OUT", "Write one row a sample to this file"}}),
          run_replay};
}

}  // namespace peddpc::tools
