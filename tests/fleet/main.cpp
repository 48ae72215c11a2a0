// The fleet benchmark: prints how the untuned auto method compares with tuned PIDs on random
// ordinary loops, and checks the gates. See `./run fleet --help`.
#include <cstdio>
#include <exception>
#include <map>
#include <string>
#include <vector>

#include "figures.hpp"
#include "options.hpp"
#include "trials.hpp"

namespace peddpc::fleet {
namespace {

constexpr int kFailed = 1;
constexpr int kBadUsage = 2;

void print_row(const std::string& label, const std::vector<Result>& results,
               const char* note = "") {
  const Figures f = figures_of(results);
  std::printf("%-16s", label.c_str());
  for (const double phase : f.ratios) std::printf("%8.2f", phase);
  std::printf("%9.2f%7.0f%7.0f%11.0f%7.2f%s\n", f.running, f.poor, f.lost, f.overshoot, f.busy,
              note);
}

void print_table(const std::vector<Result>& results, bool each) {
  std::printf("%16s", "");
  for (const Phase& phase : kPhases) std::printf("%8s", phase.name);
  std::printf("  running poor %% lost %% overshoot %%   busy\n");
  std::map<std::string, std::vector<Result>> kinds;
  for (const Result& result : results) {
    const std::string kind(result.loop.kind);
    kinds[kind].push_back(result);
    if (!each) continue;
    const char* alarm = result.alarms.flagged ? "  flagged" : "";
    print_row(std::to_string(result.loop.number) + " " + kind, {result},
              result.alarms.tripped ? "  tripped" : alarm);
  }
  for (const auto& [kind, of_kind] : kinds) print_row(kind, of_kind);
  print_row("all", results);
}

void print_headlines(const Figures& figures, const Options& options) {
  for (const Headline& headline : kHeadlines) {
    std::printf("%s%s %.2f", std::string(headline.name).c_str(), headline.unit,
                figures.*headline.figure);
    const auto gate = options.gates.find(headline.name);
    if (gate != options.gates.end()) std::printf(" (at most %g)", gate->second);
    std::fputs(&headline == &kHeadlines.back() ? "\n" : "; ", stdout);
  }
  std::fflush(stdout);  // So that a missed gate comes last in a log of both streams.
}

/// Names each gate that is missed. A figure that is NaN misses.
bool meets_gates(const Figures& figures, const Options& options) {
  bool met = true;
  for (const Headline& headline : kHeadlines) {
    const auto gate = options.gates.find(headline.name);
    const double found = figures.*headline.figure;
    if (gate == options.gates.end() || found <= gate->second) continue;
    std::fprintf(stderr, "peddpc_fleet: missed --most-%s %g with %g\n",
                 std::string(headline.name).c_str(), gate->second, found);
    met = false;
  }
  return met;
}

/// Prints the loops that fail, and returns whether they are few enough.
bool meets_ordeal(const Options& options) {
  const std::vector<Outcome> outcomes = run_ordeal(options);
  int failures = 0;
  for (const auto& [loop, passed] : outcomes) {
    if (passed) continue;
    ++failures;
    std::printf("%d %s fails\n", loop.number, std::string(loop.kind).c_str());
  }
  const double failed = 100.0 * failures / static_cast<double>(outcomes.size());
  std::printf("failed %% %.2f (at most %g)\n", failed, options.most_failed);
  return failed <= options.most_failed;
}

int run(const Options& options) {
  if (options.help) {
    std::fputs(help_text(), stdout);
    return 0;
  }
  if (options.ordeal != nullptr) return meets_ordeal(options) ? 0 : kFailed;
  const std::vector<Result> results = run_trials(options);
  const Figures figures = figures_of(results);
  print_table(results, options.each);
  print_headlines(figures, options);
  return meets_gates(figures, options) ? 0 : kFailed;
}

}  // namespace
}  // namespace peddpc::fleet

int main(int count, char** words) {
  namespace fleet = peddpc::fleet;
  try {
    return fleet::run(fleet::parse_options({words + 1, words + count}));
  } catch (const fleet::BadUsage& error) {
    std::fprintf(stderr, "peddpc_fleet: %s\n", error.what());
    return fleet::kBadUsage;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "peddpc_fleet: %s\n", error.what());
    return fleet::kFailed;
  }
}
