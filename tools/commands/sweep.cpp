#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "cli/outputs.hpp"
#include "commands/closed_loop_command.hpp"
#include "commands/commands.hpp"
#include "commands/seeds_command.hpp"
#include "io/wording.hpp"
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

Outcome run_sweep(const Arguments& arguments) {
  const int seeds = seeds_of(arguments, kSweepSeeds);
  const int threads = threads_of(arguments);
  const std::vector<Variation> variations(arguments.all("--vary").begin(),
                                          arguments.all("--vary").end());
  const std::vector<Variant> variants = read_variants(scenario_source(arguments), variations);
  std::optional<OutputFile> csv = open_output(arguments, "--csv");
  std::optional<OutputFile> report = open_output(arguments, "--report");
  const std::vector<Ensemble> ensembles = run_ensembles(variants, seeds, threads);

  Outcome outcome;
  outcome.success =
      std::ranges::any_of(ensembles, [](const Ensemble& e) { return e.failed_runs == 0; });
  outcome.text = fmt::format("Over {} each\n{}", plural(seeds, "seed"), ensembles_text(ensembles));
  outcome.json.add("seeds", seeds).add("variants", ensembles_json(ensembles));
  outcome.warnings = ensembles_warnings(ensembles);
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
          options, run_sweep};
}

}  // namespace peddpc::tools
