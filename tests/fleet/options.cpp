// Reads the command line, and refuses what it does not understand.
#include "options.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <thread>

#include "figures.hpp"
#include "loop.hpp"

namespace peddpc::fleet {
namespace {

int parse_integer(const std::string& option, const std::string& text, int least, int most) {
  int value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc{} || stop != end || value < least || value > most) {
    throw BadUsage(option + " must be a whole number from " + std::to_string(least) + " to " +
                   std::to_string(most) + ", not \"" + text + '"');
  }
  return value;
}

double parse_gate(const std::string& option, const std::string& text) {
  char* stop = nullptr;
  const double value = std::strtod(text.c_str(), &stop);
  if (*stop != '\0' || !std::isfinite(value) || value < 0) {
    throw BadUsage(option + " must be a finite number of 0 or more, not \"" + text + '"');
  }
  return value;
}

std::string parse_kind(const std::string& text) {
  std::string known;
  for (const std::string_view name : kind_names()) {
    if (name == text) return text;
    known.append(known.empty() ? "" : ", ").append(name);
  }
  throw BadUsage("--kind must be one of " + known + ", not \"" + text + '"');
}

const Ordeal* parse_ordeal(const std::string& text) {
  std::string known;
  for (const Ordeal& ordeal : ordeals()) {
    if (ordeal.name == text) return &ordeal;
    known.append(known.empty() ? "" : ", ").append(ordeal.name);
  }
  throw BadUsage("--ordeal must be one of " + known + ", not \"" + text + '"');
}

const Headline& gated_by(const std::string& option) {
  for (const Headline& headline : kHeadlines) {
    if (option == "--most-" + std::string(headline.name)) return headline;
  }
  throw BadUsage("unknown option \"" + option + "\"; see --help");
}

}  // namespace

const char* help_text() {
  return R"(Runs the untuned auto method on random ordinary loops, and prints its cost over that of a PID
that is tuned for each loop with hindsight.

Usage: peddpc_fleet [OPTIONS]

  --first N        The number of the first loop (0)
  --count N        How many loops to draw (240)
  --kind NAME      Run only those of this kind
  --float          Compute in float
  --faster K       Call the controller K times as often on the same plant (1)
  --ramps          Make the setpoint's steps ramps, given tick by tick
  --from-model     Start from the model that an earlier day has left
  --guess F        Start from that model's numbers, each too large or too small by this whole factor.
                   A negative one also gives the gain the wrong sign
  --stride         Give the controller a stride, from the true plant
  --guard          Set blind_limit to 5, and saturation_limit to the time that a PID takes to settle
  --each           Print a row for each loop
  --trace FILE     Write the first loop's run as CSV
  --threads N      Loops at a time, which changes no result (one a processor)
  --most-FIGURE X  Fail if this figure of all the loops is over X
  --ordeal NAME    Put the loops through this in place of a working day

A phase's ratio is the root of its cost over the PID's, and means are geometric. The figures:

  start      The ratio of the first phase
  running    The mean ratio of the other phases
  poor       The % of loops in which one of those is over 2
  lost       The % in which one is over 5
  overshoot  The % whose first approach overshoots by 15 % of the way more than the PID's
  busy       The input's travel at rest over the PID's
  silent     The % that are lost, and whose health never says so
  flagged    The % that are not lost, and whose health is poor at some time
  tripped    The % whose guard trips

An ordeal has one figure, failed: the % of loops that do not pass it. The ordeals:

  first_load    The first load step moves the output at most 1.2 times as far as with no control
  old_age       After a million ticks at rest with a noisy sensor, it errs at most 1.3 times as much
  bad_readings  With 5 % of NaN and 0.5 % of wild readings from the start, at most 1.5 times as much
  dead_actuator It holds its setpoint again after the actuator has been dead and is mended
  false_trip    The guard never trips on steps, loads, and being switched off and on by the setpoint
  missed_trip   It trips when the sensor falls off, and when the actuator sticks on
  pi_gains      A PI by the library's rule, from the model that a day has left, is well damped
  pid_gains     So is a PID

It exits with 1 if a gate is missed or the controller fails, and with 2 for bad usage.
)";
}

Options parse_options(const std::vector<std::string>& words) {
  Options options;
  options.threads = std::max(static_cast<int>(std::thread::hardware_concurrency()), 1);
  const std::map<std::string_view, bool*> flags{
      {"--float", &options.usage.in_float},
      {"--stride", &options.usage.advised_stride},
      {"--guard", &options.usage.guarded},
      {"--ramps", &options.ramps},
      {"--from-model", &options.from_model},
      {"--each", &options.each},
      {"--help", &options.help},
  };

  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& option = words[i];
    const auto value = [&]() -> const std::string& {
      ++i;
      if (i == words.size() || words[i].empty() || words[i].rfind("--", 0) == 0) {
        throw BadUsage(option + " needs a value");
      }
      return words[i];
    };
    if (const auto flag = flags.find(option); flag != flags.end()) {
      *flag->second = true;
    } else if (option == "--first") {
      options.first = parse_integer(option, value(), 0, 1'000'000'000);
    } else if (option == "--count") {
      options.count = parse_integer(option, value(), 1, 100'000);
    } else if (option == "--faster") {
      options.usage.faster = parse_integer(option, value(), 1, 1000);
    } else if (option == "--guess") {
      options.guess = parse_integer(option, value(), -100, 100);
    } else if (option == "--threads") {
      options.threads = parse_integer(option, value(), 1, 1024);
    } else if (option == "--kind") {
      options.kind = parse_kind(value());
    } else if (option == "--trace") {
      options.trace = value();
    } else if (option == "--ordeal") {
      options.ordeal = parse_ordeal(value());
    } else if (option == "--most-failed") {
      options.most_failed = parse_gate(option, value());
    } else {
      const Headline& headline = gated_by(option);
      options.gates[headline.name] = parse_gate(option, value());
    }
  }
  const bool of_a_day = options.ramps || options.from_model || options.guess != 0 ||
                        options.usage.faster > 1 || !options.trace.empty() ||
                        !options.gates.empty();
  if (options.ordeal != nullptr && of_a_day)
    throw BadUsage(
        "--ordeal takes no --ramps, --faster, --trace or model, and no gate but --most-failed");
  if (options.ordeal == nullptr && options.most_failed < 100)
    throw BadUsage("--most-failed needs --ordeal");
  return options;
}

}  // namespace peddpc::fleet
