#include <fmt/format.h>

#include <cmath>

#include "cli/outputs.hpp"
#include "commands/commands.hpp"
#include "commands/log_command.hpp"
#include "identify/assessment.hpp"
#include "io/wording.hpp"
#include "report/log_charts.hpp"

namespace peddpc::tools {
namespace {

std::string channels_text(const char* label, const std::vector<LogChannel>& channels) {
  std::string text;
  for (const LogChannel& channel : channels) {
    const Statistics s = statistics_of(channel.values);
    text += fmt::format("{:<12}\"{}\": {:g} to {:g}, mean {:g}\n", label, excerpt(channel.name),
                        s.min, s.max, s.mean);
  }
  return text;
}

std::vector<Json> channels_json(const std::vector<LogChannel>& channels) {
  std::vector<Json> list(channels.size());
  for (int i = 0; i < count(channels); ++i) {
    const Statistics s = statistics_of(channels[i].values);
    list[i].add("name", channels[i].name).add("mean", s.mean).add("min", s.min).add("max", s.max);
  }
  return list;
}

std::string plant_text(const Assessment& assessment, const PlantEstimate& plant) {
  const Recording& recording = assessment.recording;
  std::vector<std::string> noise;
  std::vector<std::string> fit;
  for (int i = 0; i < recording.outputs; ++i) {
    const double range = recording.statistics[recording.inputs + i].range();
    noise.push_back(fmt::format("{:.2g} ({:.2g} % of the range)", plant.noise[i],
                                100 * plant.noise[i] / range));
    fit.push_back(fmt::format("{:.1f} %", 100 * plant.fit[i]));
  }
  return fmt::format(
      "Plant       of order about {}, for which the log supports a horizon of up to {}\n"
      "Noise       standard deviation {}\n"
      "Prediction  fit {} on the last {} samples, which were held out\n",
      plant.order(), assessment.max_horizon, fmt::join(noise, ", "), fmt::join(fit, ", "),
      plant.held_out.size());
}

std::string check_text(const Log& log, const Assessment& assessment) {
  const Recording& recording = assessment.recording;
  std::string text = fmt::format(
      "Samples     {} on lines {} to {}\nSample time {}\n", log.samples(), log.lines.front(),
      log.lines.back(),
      log.sample_time ? fmt::format("{:g} s, {}", *log.sample_time, log.sample_time_source)
                      : "not given");
  text += channels_text("Input", log.inputs) + channels_text("Output", log.outputs);
  if (recording.samples() < log.samples()) {
    text += fmt::format("Analysed    lines {} to {}, where the inputs move most\n",
                        log.lines[recording.first],
                        log.lines[recording.first + recording.samples() - 1]);
  }
  text += fmt::format("Excitation  of order {}{}\n", assessment.excitation.order,
                      assessment.excitation.at_least ? " or more" : "");
  if (assessment.plant) text += plant_text(assessment, *assessment.plant);
  const std::string& objection = assessment.objection;
  return text + fmt::format("Verdict     {}\n", assessment.usable()
                                                    ? "good enough to tune from"
                                                    : objection.substr(0, objection.find(':')));
}

Json check_json(const Log& log, const Assessment& assessment) {
  Json json;
  json.add("samples", log.samples())
      .add("sample_time", log.sample_time.value_or(NAN))
      .add("inputs", channels_json(log.inputs))
      .add("outputs", channels_json(log.outputs))
      .add("excitation_order", assessment.excitation.order);
  if (const auto& plant = assessment.plant) {
    json.add("max_horizon", assessment.max_horizon)
        .add("order", plant->order())
        .add("noise", plant->noise)
        .add("fit", plant->fit);
  }
  return json;
}

Outcome run_check(const Arguments& arguments) {
  const Log log = read_log(arguments);
  std::optional<OutputFile> report = open_output(arguments, "--report");
  const Assessment assessment = assess(log);
  Outcome outcome{assessment.usable(), check_text(log, assessment), check_json(log, assessment),
                  assessment.warnings};
  if (!outcome.success) outcome.warnings.push_back(log.path + " is " + assessment.objection);
  if (report) write_report(*report, "Check of " + log.path, outcome, log_sections(log, assessment));
  return outcome;
}

}  // namespace

Command check_command() {
  return {"check", "Say whether a log is good enough to control from",
          "peddpc check examples/heater_log.csv --inputs u1,u2 --outputs y1,y2",
          with_log_options({}, {report_option()}), run_check};
}

}  // namespace peddpc::tools
