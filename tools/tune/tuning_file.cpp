#include "tune/tuning_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <sstream>

#include "control/local_controller.hpp"
#include "control/method.hpp"
#include "io/wording.hpp"
#include "model/model_text.hpp"

namespace peddpc::tools {
namespace {

/// TOML allows no control character and no broken UTF-8 in a comment; this form escapes both.
std::string escaped_names(const std::vector<LogChannel>& channels) {
  std::vector<std::string> names;
  names.reserve(channels.size());
  for (const LogChannel& channel : channels) {
    names.push_back(fmt::format("{:?}", excerpt(channel.name)));
  }
  return fmt::to_string(fmt::join(names, ", "));
}

std::string toml_list(const Vector& values) {
  return fmt::format("[{}]", fmt::join(values, ", "));
}

template <class Value>
std::string key_line(const char* key, const Value& value, const char* comment) {
  return fmt::format("{:<31} # {}\n", fmt::format("{} = {}", key, value), comment);
}

std::string sample_time_key(const Log& log) {
  if (!log.sample_time || !is_sample_time(*log.sample_time)) return "";
  return key_line("sample_time", fmt::format("{:g}", *log.sample_time),
                  "seconds from tick to tick");
}

std::string window_keys(const ControllerConfig& config) {
  constexpr std::array kTerminals = {"\"setpoint\"", "\"steady\"", "\"none\""};
  const Dimensions& d = config.dimensions;
  const OwnedSettings<double>& s = config.settings;
  return key_line("form", "\"incremental\"", "needs no input setpoint, and leaves no offset") +
         key_line("terminal", kTerminals[static_cast<int>(d.terminal)], "where a plan must end") +
         key_line("precision", config.precision == Precision::float32 ? "\"float\"" : "\"double\"",
                  "the one that it was tuned in") +
         key_line("order", d.order, "past ticks that stand for the plant's state") +
         key_line("horizon", d.horizon, "ticks planned ahead") +
         key_line("window", d.window, "samples learned from, and ticks of priming") +
         "\n# These apply to the signals divided by their scales.\n" +
         key_line("output_weight", s.output_weight[0], "on the distance from the setpoint") +
         key_line("move_weight", s.move_weight[0], "raise it for calmer, slower control") +
         key_line("lambda_alpha", s.lambda_alpha, "raise it for more noise") +
         key_line("lambda_sigma", s.lambda_sigma, "how closely a plan must follow the data") +
         key_line("epsilon", s.epsilon, "the size of the moves that keep the data exciting") +
         key_line("excitation_level", s.excitation_level, "raise it to make them more often") +
         "\n# These are in the plant's units.\n" +
         key_line("input_scale", toml_list(s.input_scale), "the width of the priming range") +
         key_line("output_scale", toml_list(s.output_scale), "half the log's range") +
         key_line("input_min", toml_list(s.input_min), "no input is ever below this") +
         key_line("input_max", toml_list(s.input_max), "nor above this") +
         key_line("priming_min", toml_list(s.priming_min), "priming jumps at random from this") +
         key_line("priming_max", toml_list(s.priming_max), "to this") +
         key_line("sensor_min", toml_list(s.sensor_min), "a reading below this is a fault") +
         key_line("sensor_max", toml_list(s.sensor_max), "or above; put your sensor's range here") +
         key_line("spike_limit", toml_list(s.spike_limit),
                  "a lone reading this far off is ignored");
}

/// Only what differs from the defaults, but for the one knob.
std::string auto_keys(const ControllerConfig& config) {
  const Dimensions& d = config.dimensions;
  const OwnedSettings<double>& s = config.settings;
  const Dimensions usual = with_defaults({.method = Method::automatic});
  const auto line_if = [](bool needed, const char* key, const auto& value, const char* comment) {
    return needed ? key_line(key, value, comment) : "";
  };
  const bool starts_elsewhere = std::ranges::any_of(s.start_input, [](double u) { return u != 0; });
  return key_line("method", "\"auto\"", "learns the plant as it runs") +
         line_if(config.precision == Precision::float32, "precision", "\"float\"",
                 "the one that it was tuned in") +
         key_line("input_min", toml_list(s.input_min), "no input is ever below this") +
         key_line("input_max", toml_list(s.input_max), "nor above this") +
         key_line("input_scale", toml_list(s.input_scale), "half the log's range") +
         key_line("output_scale", toml_list(s.output_scale), "likewise") +
         key_line("move_weight", s.move_weight[0], "raise it for calmer, slower control") +
         line_if(starts_elsewhere, "start_input", toml_list(s.start_input), "the first input") +
         key_line("stride", s.stride, "samples averaged into one move") +
         line_if(d.order != usual.order, "order", d.order, "as the memory and the log allow") +
         line_if(d.horizon != usual.horizon, "horizon", d.horizon, "moves planned ahead") +
         (config.model.empty() ? "" : model_table(config.model, d.inputs));
}

/// 0 if there is none.
int aim_of(const TuningProblem& problem, const ControllerConfig& config) {
  return is_auto(config.dimensions) ? problem.goal.settle.value_or(0) : problem.settle;
}

std::string tick_text(const Log& log, int thinning) {
  if (thinning == 1) {
    return log.sample_time
               ? fmt::format("{:g} s, {}", *log.sample_time,
                             log.resampled ? "the grid that the log was put on" : "as in the log")
               : "the log's sample time";
  }
  return (log.sample_time ? fmt::format("{:g} s, ", *log.sample_time) : "") +
         fmt::format("once in {} samples of the log", thinning);
}

std::string shared_summary(const Log& log, int thinning, const TuningProblem& problem,
                           const Tuning& tuning, const std::string& sizes) {
  constexpr std::array kKinds = {"a stable", "an integrating", "an unstable"};
  const int aim = aim_of(problem, tuning.config);
  return fmt::format(
      "Inputs      {}\n"
      "Outputs     {}\n"
      "Tick        {}\n"
      "Assumed     {} linear plant like {} of order about {} fitted to the log,\n"
      "            with gains off by up to a factor of {}, white noise of deviation {:.2g},\n"
      "            the log's disturbances, and setpoints within its range\n"
      "Controller  {}; {} of memory\n"
      "Holding     RMS error {:.2g} % of the output range, and {:.2g} % in the worst of {} "
      "trials;\n"
      "            RMS input moves {:.1f} % of the input range\n"
      "Settling    {} after a step of the setpoint{}\n"
      "Load step   an error of up to {:.1f} % of the output range, and {:.1f} % at worst\n",
      escaped_names(log.inputs), escaped_names(log.outputs), tick_text(log, thinning),
      kKinds[static_cast<int>(problem.stability)], plural(count(problem.surrogates), "model"),
      problem.plant_order, kGainSpread, fmt::join(problem.noise, ", "), sizes,
      readable_bytes(local_memory_bytes(tuning.config)), 100 * tuning.typical.hold_error,
      100 * tuning.worst.hold_error, tuning.trials, 100 * tuning.typical.hold_moves,
      plural(tuning.typical.settling, "tick"),
      aim > 0 ? fmt::format(", for an aim of {}", aim) : "", 100 * tuning.typical.load_error,
      100 * tuning.worst.load_error);
}

const char* start_text(const AutoTuning& tuning) {
  if (tuning.cold) return tuning.from_log ? "cold, or from this log" : "cold";
  return tuning.from_log ? "from this log or from a PID, and not cold" : "none worked";
}

}  // namespace

std::string tuning_summary(const Log& log, int thinning, const TuningProblem& problem,
                           const WindowTuning& tuning) {
  const Dimensions& d = tuning.config.dimensions;
  return shared_summary(
             log, thinning, problem, tuning,
             fmt::format("order {}, horizon {}, window {}", d.order, d.horizon, d.window)) +
         fmt::format("Neighbours  {} of {} nearby tunings work too\n", tuning.working_neighbours,
                     tuning.neighbours);
}

std::string tuning_summary(const Log& log, const TuningProblem& problem, const AutoTuning& tuning) {
  const ControllerConfig& config = tuning.config;
  return shared_summary(
             log, 1, problem, tuning,
             fmt::format("auto, order {}, stride {}, move_weight {}", config.dimensions.order,
                         config.settings.stride, config.settings.move_weight[0])) +
         model_text(config.model, ChannelNames::of(log)) +
         fmt::format("Start       {}{}\n",
                     config.model.empty() ? "" : "from that model; without it, ",
                     start_text(tuning));
}

std::string tuning_file(const Log& log, const std::string& summary,
                        const ControllerConfig& config) {
  std::string text = fmt::format("# Written by peddpc tune from {:?}.\n#\n", log.path);
  std::istringstream lines(summary);
  for (std::string line; std::getline(lines, line);) text += "# " + line + '\n';
  return text + "\n[controller]\n" + sample_time_key(log) +
         (is_auto(config.dimensions) ? auto_keys(config) : window_keys(config));
}

Json tuning_json(const TuningProblem& problem, const Tuning& tuning) {
  const Dimensions& d = tuning.config.dimensions;
  const int aim = aim_of(problem, tuning.config);
  Json json;
  json.add("method", std::string(method_name(d.method)))
      .add("order", d.order)
      .add("horizon", d.horizon);
  if (is_auto(d)) {
    json.add("stride", tuning.config.settings.stride);
  } else {
    json.add("window", d.window);
  }
  json.add("move_weight", tuning.config.settings.move_weight[0])
      .add("memory_bytes", static_cast<int>(local_memory_bytes(tuning.config)))
      .add("hold_error", tuning.typical.hold_error)
      .add("worst_hold_error", tuning.worst.hold_error)
      .add("hold_moves", tuning.typical.hold_moves)
      .add("load_error", tuning.typical.load_error)
      .add("settling", tuning.typical.settling)
      .add("settle", aim > 0 ? Json(aim) : Json(NAN));
  return json;
}

}  // namespace peddpc::tools
