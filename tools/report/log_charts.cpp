#include "report/log_charts.hpp"

#include "control/local_controller.hpp"
#include "io/wording.hpp"
#include "report/run_charts.hpp"
#include "simulation/closed_loop.hpp"

namespace peddpc::tools {

std::vector<Section> log_sections(const Log& log, const Assessment& assessment) {
  const Envelope blank(0, log.samples());
  const auto chart = [&](const LogChannel& channel) {
    Envelope good = blank;
    Envelope bad = blank;
    Envelope all = blank;
    for (int k = 0; k < log.samples(); ++k) {
      if (log.streak[k] > 0) good.add(k, channel.values[k]);
      if (log.streak[k] == 0) bad.add(k, 1);
      all.add(k, channel.values[k]);
    }
    return Chart{excerpt(channel.name),
                 {{"bad samples", Style::span, 1, bad.points()},
                  {"", Style::faint, 1, all.points()},
                  {"logged", Style::line, 0, good.points()}},
                 Scale::linear,
                 "sample"};
  };

  Section outputs{"Logged outputs", ""};
  Section inputs{"Logged inputs", ""};
  for (const LogChannel& channel : log.outputs) outputs.charts.push_back(chart(channel));
  for (const LogChannel& channel : log.inputs) inputs.charts.push_back(chart(channel));
  if (const auto& plant = assessment.plant) {
    outputs.note =
        assessment.step_test
            ? "The prediction is that of the lags that were fitted to these samples."
            : "The prediction is that of a model which was fitted to the samples before it.";
    const int first = assessment.recording.first + plant->held_out.begin;
    for (int i = 0; i < count(plant->prediction); ++i) {
      Envelope predicted = blank;
      for (int k = 0; k < plant->held_out.size(); ++k) {
        predicted.add((first + k) * assessment.thinning,
                      plant->prediction[i][plant->held_out.begin + k]);
      }
      outputs.charts[i].traces.push_back({"predicted", Style::line, 4, predicted.points()});
    }
  }
  return {outputs, inputs};
}

std::vector<Section> tuning_sections(const Log& log, const Assessment& assessment,
                                     const std::optional<Scenario>& trial) {
  std::vector<Section> sections = log_sections(log, assessment);
  if (!trial) return sections;
  std::vector<std::string> names;
  for (const auto* channels : {&log.inputs, &log.outputs}) {
    for (const LogChannel& channel : *channels) names.push_back(excerpt(channel.name));
  }
  RunCharts charts(*trial, names);
  run_closed_loop(*trial, *make_local_controller(trial->controller, trial->log.get()),
                  [&](const Tick& tick) { charts.add(tick); });
  std::vector<Section> run = charts.sections();
  run.front().note = "One simulated trial of the tuning, on a model that was fitted to the log.";
  sections.insert(sections.begin(), run.begin(), run.end());
  return sections;
}

}  // namespace peddpc::tools
