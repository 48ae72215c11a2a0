#include "identify/assessment_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>

#include "io/wording.hpp"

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

const char* stability_name(Stability stability) {
  constexpr std::array kNames = {"stable", "integrating", "unstable"};
  return kNames[static_cast<int>(stability)];
}

double largest_pole_of(const Assessment& assessment, const PlantEstimate& plant) {
  if (plant.stability == Stability::integrating) return 1;
  return std::pow(plant.models.front().slowest_pole, 1.0 / assessment.thinning);
}

std::string timing_text(const Log& log, const Timing& timing) {
  std::string text = "Dead time   " + duration_text(log, timing.dead_time) + '\n';
  if (timing.settling_time) {
    text += fmt::format("Settling    {} to within 5 % after a step, dead time included\n",
                        duration_text(log, *timing.settling_time));
  }
  if (timing.stride == 1) return text;
  return text +
         fmt::format("Sampling    oversampled, with a rise time of {}; a stride of {} is enough\n",
                     duration_text(log, timing.rise_time), timing.stride);
}

std::string verdict_of(const Assessment& assessment) {
  if (!assessment.usable()) return assessment.objection.substr(0, assessment.objection.find(':'));
  if (!assessment.too_plain.empty()) return "good enough for the auto method, from this model";
  return assessment.plant && assessment.plant->stability == Stability::unstable
             ? "good enough for the auto method, started from this log; the plant is unstable"
             : "good enough to tune from";
}

std::string plant_text(const Log& log, const Assessment& assessment, const PlantEstimate& plant) {
  const Recording& recording = assessment.recording;
  std::vector<std::string> noise;
  std::vector<std::string> fit;
  for (int i = 0; i < recording.outputs; ++i) {
    const double range = recording.statistics[recording.inputs + i].range();
    noise.push_back(fmt::format("{:.2g} ({:.2g} % of the range)", plant.noise[i],
                                100 * plant.noise[i] / range));
    fit.push_back(fmt::format("{:.1f} %", 100 * plant.fit[i]));
  }
  if (assessment.step_test) {
    return fmt::format(
        "{}"
        "Plant       {}, as lags and a dead time fitted straight to the log\n"
        "{}"
        "Noise       standard deviation {}\n"
        "Simulation  fit {} on all the samples\n",
        assessment.feedback.found ? "Feedback    found: the log was taken in closed loop\n" : "",
        stability_text(assessment, plant), timing_text(log, assessment.timing),
        fmt::join(noise, ", "), fmt::join(fit, ", "));
  }
  return fmt::format(
      "Feedback    {}\n"
      "Plant       {}, of order about {}; the log supports a horizon of up to {}\n"
      "{}"
      "Noise       standard deviation {}\n"
      "Prediction  fit {}{} on the last {} samples, which were held out\n",
      assessment.feedback.found ? "found: the log was taken in closed loop" : "none found",
      stability_text(assessment, plant), plant.order(), assessment.max_horizon,
      timing_text(log, assessment.timing), fmt::join(noise, ", "), fmt::join(fit, ", "),
      plant.ahead > 0 ? ", " + plural(assessment.thinning * plant.ahead, "sample") + " ahead," : "",
      assessment.thinning * plant.held_out.size());
}

}  // namespace

std::string duration_text(const Log& log, int samples) {
  if (!log.sample_time || samples == 0) return plural(samples, "sample");
  const double seconds = samples * *log.sample_time;
  return fmt::format("{} ({:.{}g} s)", plural(samples, "sample"), seconds, seconds < 9999 ? 4 : 7);
}

std::string stability_text(const Assessment& assessment, const PlantEstimate& plant) {
  if (plant.stability != Stability::unstable) return stability_name(plant.stability);
  return fmt::format("unstable, with a pole at {:.4g}", largest_pole_of(assessment, plant));
}

std::string assessment_text(const Log& log, const Assessment& assessment) {
  const Recording& recording = assessment.recording;
  std::string text = fmt::format(
      "Samples     {} on lines {} to {}\nSample time {}\n", log.samples(), log.lines.front(),
      log.lines.back(),
      log.sample_time ? fmt::format("{:g} s, {}", *log.sample_time, log.sample_time_source)
                      : "not given");
  if (log.resampled) {
    text +=
        "Grid        rows count at their own times: inputs hold, and outputs are interpolated\n";
  }
  text += channels_text("Input", log.inputs) + channels_text("Output", log.outputs);
  if (assessment.thinning > 1) {
    text += fmt::format("Analysed    one sample in {}, as the plant is slow; orders count those\n",
                        assessment.thinning);
  } else if (recording.samples() < log.samples()) {
    text += fmt::format("Analysed    lines {} to {}, where the inputs move most\n",
                        log.lines[recording.first],
                        log.lines[recording.first + recording.samples() - 1]);
  }
  text += fmt::format("Excitation  of order {}{}\n", assessment.excitation.order,
                      assessment.excitation.at_least ? " or more" : "");
  if (assessment.plant) text += plant_text(log, assessment, *assessment.plant);
  return text;
}

std::string verdict_text(const Assessment& assessment) {
  return "Verdict     " + verdict_of(assessment) + '\n';
}

Json assessment_json(const Log& log, const Assessment& assessment) {
  Json json;
  json.add("samples", log.samples())
      .add("sample_time", log.sample_time.value_or(NAN))
      .add("inputs", channels_json(log.inputs))
      .add("outputs", channels_json(log.outputs))
      .add("excitation_order", assessment.excitation.order);
  if (const auto& plant = assessment.plant) {
    const Timing& timing = assessment.timing;
    json.add("max_horizon", assessment.max_horizon)
        .add("order", plant->order())
        .add("noise", plant->noise)
        .add("fit", plant->fit)
        .add("loop", std::string(assessment.feedback.found ? "closed" : "open"))
        .add("stability", std::string(stability_name(plant->stability)))
        .add("largest_pole", largest_pole_of(assessment, *plant))
        .add("dead_time", timing.dead_time)
        .add("settling_time", timing.settling_time ? Json(*timing.settling_time) : Json(NAN))
        .add("stride", timing.stride);
  }
  return json;
}

}  // namespace peddpc::tools
