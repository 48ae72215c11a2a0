#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include "cli/outputs.hpp"
#include "commands/closed_loop_command.hpp"
#include "commands/commands.hpp"
#include "commands/log_command.hpp"
#include "commands/seeds_command.hpp"
#include "io/wording.hpp"
#include "model/log_start.hpp"
#include "report/sweep_charts.hpp"
#include "sweep/results.hpp"
#include "sweep/variants.hpp"

namespace peddpc::tools {
namespace {

constexpr int kSweepSeeds = 10;

std::vector<Section> sweep_sections(const std::vector<Variation>& variations,
                                    const std::vector<Ensemble>& ensembles) {
  std::vector<Section> sections;
  if (ensembles.size() > 1) {
    Vector rows(ensembles.size());
    std::iota(rows.begin(), rows.end(), 1);
    const auto numbers = variations.size() == 1 ? variations.front().numbers() : std::nullopt;
    sections.push_back(trends_section(numbers ? variations.front().key : "the row of the table",
                                      numbers.value_or(rows), ensembles));
  }
  sections.push_back(bands_section("Trajectories", ensembles));
  return sections;
}

/// Variants that load the same lines with the same stride share them, since a log may be long.
void give_log(const Log& log, std::vector<Variant>& variants) {
  std::map<std::array<int, 3>, std::shared_ptr<const RecordedSamples>> by_lines;
  for (Variant& variant : variants) {
    RecordedSamples samples = start_from_log(log, variant.scenario.controller);
    auto& shared = by_lines[{samples.first_line, samples.last_line,
                             variant.scenario.controller.settings.stride}];
    if (!shared) shared = std::make_shared<RecordedSamples>(std::move(samples));
    variant.scenario.log = shared;
  }
}

Outcome run_sweep(const Arguments& arguments) {
  const int seeds = seeds_of(arguments, kSweepSeeds);
  const int threads = threads_of(arguments);
  const std::vector<Variation> variations(arguments.all("--vary").begin(),
                                          arguments.all("--vary").end());
  std::vector<Variant> variants = read_variants(scenario_source(arguments), variations);
  const std::optional<Log> log = read_optional_log(arguments, "--log");
  if (log) give_log(*log, variants);
  std::optional<OutputFile> csv = open_output(arguments, "--csv");
  std::optional<OutputFile> report = open_output(arguments, "--report");
  const std::vector<Ensemble> ensembles = run_ensembles(variants, seeds, threads);

  Outcome outcome;
  outcome.success =
      std::ranges::any_of(ensembles, [](const Ensemble& e) { return e.failed_runs == 0; });
  outcome.text = fmt::format("Over {} each\n{}", plural(seeds, "seed"), ensembles_text(ensembles));
  outcome.json.add("seeds", seeds).add("variants", ensembles_json(ensembles));
  outcome.warnings = ensembles_warnings(ensembles);
  if (log) {
    const std::vector<std::string>& of_log = variants.front().scenario.log->warnings;
    outcome.warnings.insert(outcome.warnings.end(), of_log.begin(), of_log.end());
  }
  if (csv) {
    write_bands(ensembles, *csv);
    csv->commit();
  }
  if (report) {
    write_report(*report, "Sweep of " + arguments.all("SCENARIO").front(), outcome,
                 sweep_sections(variations, ensembles));
  }
  return outcome;
}

}  // namespace

Command sweep_command() {
  std::vector<Option> options = scenario_options();
  options.insert(
      options.end(),
      {{"--vary", "TABLE.KEY=V1,V2,...", "Try each value of a key; if repeated, every combination",
        Option::Times::any},
       seeds_option(kSweepSeeds),
       threads_option(),
       {"--csv", "OUT", "Write each tick's least, mean and greatest values to this file"},
       report_option()});
  return {"sweep", "Run a scenario over many seeds and settings",
          "peddpc sweep examples/heater.toml --vary controller.epsilon=1,3,10,30 --seeds 20 "
          "--report sweep.html",
          with_starting_log(options), run_sweep};
}

}  // namespace peddpc::tools
