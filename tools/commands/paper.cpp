#include "sweep/paper.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "cli/outputs.hpp"
#include "commands/commands.hpp"
#include "commands/seeds_command.hpp"
#include "io/system.hpp"
#include "io/wording.hpp"
#include "report/sweep_charts.hpp"
#include "sweep/results.hpp"

namespace peddpc::tools {
namespace {

constexpr int kPaperSeeds = 50;

std::string paper_text(const PaperResults& results, int seeds) {
  return fmt::format(
      "Over {} each. \"Mean\" is the mean of the runs' MSEs; \"mean run\" is the MSE of their "
      "mean.\n"
      "\nTable I\n{}\nCase 1: a constant plant\n{}\nCase 2: a drifting plant\n{}"
      "\nCase 1 against epsilon\n{}",
      plural(seeds, "seed"), table_one_text(results), ensembles_text(results.constant),
      ensembles_text(results.drift), ensembles_text(results.by_epsilon));
}

std::vector<Section> paper_sections(const PaperResults& results) {
  const auto papers = [](std::span<const Ensemble> ensembles) {
    return ensembles.first(PaperResults::kPaperControllers);
  };
  return {bands_section("Case 1: a constant plant", papers(results.constant)),
          trends_section("epsilon", results.epsilons, results.by_epsilon),
          bands_section("Case 2: a drifting plant", papers(results.drift))};
}

/// An installed program has them under its own prefix, wherever that has been moved.
std::string examples_folder() {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::path prefix = program_path().parent_path().parent_path();
  const fs::path installed = prefix / "share/peddpc/examples";
  return fs::is_directory(installed, ignored) ? installed.string() : PEDDPC_SOURCE_DIR "/examples";
}

Outcome run_paper_command(const Arguments& arguments) {
  const int seeds = seeds_of(arguments, kPaperSeeds);
  const int threads = threads_of(arguments);
  std::optional<OutputFile> report = open_output(arguments, "--report");
  const PaperResults results = run_paper(examples_folder(), seeds, threads);

  Outcome outcome;
  outcome.text = paper_text(results, seeds);
  outcome.json.add("seeds", seeds);
  for (const auto& [key, ensembles] : {std::pair("constant", &results.constant),
                                       {"drift", &results.drift},
                                       {"by_epsilon", &results.by_epsilon}}) {
    outcome.json.add(key, ensembles_json(*ensembles));
    for (const std::string& warning : ensembles_warnings(*ensembles)) {
      outcome.warnings.push_back(fmt::format("{}, {}", key, warning));
    }
  }
  if (report) write_report(*report, "The paper's examples", outcome, paper_sections(results));
  return outcome;
}

}  // namespace

Command paper_command() {
  return {"paper",
          "Repeat the paper's experiments, and compare with its figures",
          "peddpc paper --report paper.html",
          {seeds_option(kPaperSeeds), threads_option(), report_option()},
          run_paper_command};
}

}  // namespace peddpc::tools
