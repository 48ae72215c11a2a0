#include "report/log_charts.hpp"

#include "io/wording.hpp"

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
    outputs.note = "The prediction is that of a model which was fitted to the samples before it.";
    const int first = assessment.recording.first + plant->held_out.begin;
    for (int i = 0; i < count(plant->prediction); ++i) {
      Envelope predicted = blank;
      for (int k = 0; k < plant->held_out.size(); ++k) {
        predicted.add(first + k, plant->prediction[i][plant->held_out.begin + k]);
      }
      outputs.charts[i].traces.push_back({"predicted", Style::line, 4, predicted.points()});
    }
  }
  return {outputs, inputs};
}

}  // namespace peddpc::tools
