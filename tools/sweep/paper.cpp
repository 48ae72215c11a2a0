#include "sweep/paper.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "sweep/results.hpp"

namespace peddpc::tools {
namespace {

constexpr double kSmallEpsilon = 0.0698;
constexpr double kLargeEpsilon = 0.3;

/// As printed, for each of the paper's controllers: u1, u2, y1, y2.
constexpr std::array<std::array<double, 4>, PaperResults::kPaperControllers> kTableOne = {{
    {3.4253e-5, 3.7662e-5, 1.3437e-6, 1.5160e-6},
    {1.2517e-5, 1.5602e-5, 3.6999e-7, 3.4010e-7},
    {1.3959e-4, 1.4229e-4, 2.8518e-7, 2.5051e-7},
}};

Variant constrained(Scenario scenario, double epsilon, double level = 1) {
  scenario.controller.settings.epsilon = epsilon;
  scenario.controller.settings.excitation_level = level;
  return {fmt::format("epsilon {}{}", epsilon, std::isinf(level) ? ", every tick" : ""), scenario};
}

/// The constraint keeps an energy of about ε² in the window's columns. So does this dither.
Variant dithered(const Scenario& scenario, double epsilon) {
  const Dimensions& d = scenario.controller.dimensions;
  const int columns = d.window - (d.horizon + 2 * d.order) + 1;
  const double amplitude = epsilon * std::sqrt(3.0 / columns);
  Variant variant = constrained(scenario, 0);
  variant.label = fmt::format("dither {:.2g}", amplitude);
  variant.scenario.dither.assign(d.inputs, amplitude);
  return variant;
}

std::vector<Variant> rival_controllers(const Scenario& scenario) {
  const Scenario sliding = constrained(scenario, 0).scenario;
  Scenario fixed = sliding;
  fixed.controller.settings.data = Data::fixed;
  return {{"fixed data", fixed},
          constrained(scenario, kSmallEpsilon),
          constrained(scenario, kLargeEpsilon),
          {"plain sliding", sliding},
          dithered(scenario, kSmallEpsilon),
          dithered(scenario, kLargeEpsilon)};
}

}  // namespace

PaperResults run_paper(const std::string& examples, int seeds, int threads) {
  const Scenario constant = read_scenario({examples + "/four_tank.toml"});
  const Scenario drift = read_scenario({examples + "/four_tank_drift.toml"});
  PaperResults results;

  std::vector<Variant> variants = rival_controllers(constant);
  for (const double epsilon : {kSmallEpsilon, kLargeEpsilon}) {
    variants.push_back(constrained(constant, epsilon, INFINITY));
  }
  results.constant = run_ensembles(variants, seeds, threads);
  results.drift = run_ensembles(rival_controllers(drift), seeds, threads);

  variants.clear();
  results.epsilons = {1e-4, 1e-3, 0.003, 0.01, 0.03, 0.1, 0.2, 0.3};
  for (const double epsilon : results.epsilons) variants.push_back(constrained(constant, epsilon));
  results.by_epsilon = run_ensembles(variants, seeds, threads);
  return results;
}

std::string table_one_text(const PaperResults& results) {
  std::vector<TextRow> rows = {{"", "", "paper", "mean", "mean run"}};
  for (int c = 0; c < PaperResults::kPaperControllers; ++c) {
    const Ensemble& ensemble = results.constant[c];
    const auto names = channel_names(ensemble.variant.scenario.controller.dimensions);
    for (const int i : {2, 3, 0, 1}) {
      const ChannelStatistics& channel = ensemble.channels.at(i);
      rows.push_back({i == 2 ? ensemble.variant.label : "", names[i],
                      figure_text(kTableOne.at(c).at(i)), figure_text(channel.mse),
                      figure_text(channel.mean_run_mse)});
    }
  }
  return text_table(rows);
}

}  // namespace peddpc::tools
