#include "tune/tuning_file.hpp"

#include <fmt/format.h>

#include <array>
#include <sstream>

#include "control/local_controller.hpp"
#include "io/wording.hpp"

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

std::string controller_keys(const ControllerConfig& config) {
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
         key_line("input_scale", toml_list(s.input_scale), "half the priming range") +
         key_line("output_scale", toml_list(s.output_scale), "half the log's range") +
         key_line("input_min", toml_list(s.input_min), "no input is ever below this") +
         key_line("input_max", toml_list(s.input_max), "nor above this") +
         key_line("priming_min", toml_list(s.priming_min), "priming jumps at random from this") +
         key_line("priming_max", toml_list(s.priming_max), "to this");
}

}  // namespace

std::string tuning_summary(const Log& log, const TuningProblem& problem, const Tuning& tuning) {
  const Dimensions& d = tuning.config.dimensions;
  return fmt::format(
      "Inputs      {}\n"
      "Outputs     {}\n"
      "Tick        {}\n"
      "Assumed     a stable linear plant like {} of order about {} fitted to the log,\n"
      "            with gains off by up to a factor of {}, white noise of deviation {:.2g},\n"
      "            and setpoints within the log's range\n"
      "Controller  order {}, horizon {}, window {}; {} of memory\n"
      "Holding     RMS error {:.2f} % of the output range, and {:.2f} % in the worst of {} "
      "trials;\n"
      "            RMS input moves {:.1f} % of the priming range\n"
      "Settling    {} after a step of the setpoint, for an aim of {}\n"
      "Neighbours  {} of {} nearby tunings work too\n",
      escaped_names(log.inputs), escaped_names(log.outputs),
      log.sample_time ? fmt::format("{:g} s, as in the log", *log.sample_time)
                      : "the log's sample time",
      plural(count(problem.surrogates), "model"), problem.plant_order, kGainSpread,
      fmt::join(problem.noise, ", "), d.order, d.horizon, d.window,
      readable_bytes(local_memory_bytes(tuning.config)), 100 * tuning.typical.hold_error,
      100 * tuning.worst.hold_error, tuning.trials, 100 * tuning.typical.hold_moves,
      plural(tuning.typical.settling, "tick"), problem.settle, tuning.working_neighbours,
      tuning.neighbours);
}

std::string tuning_file(const Log& log, const TuningProblem& problem, const Tuning& tuning) {
  std::string text = fmt::format("# Written by peddpc tune from {:?}.\n#\n", log.path);
  std::istringstream summary(tuning_summary(log, problem, tuning));
  for (std::string line; std::getline(summary, line);) text += "# " + line + '\n';
  return text + "\n[controller]\n" + controller_keys(tuning.config);
}

}  // namespace peddpc::tools
