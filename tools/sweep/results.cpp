#include "sweep/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace peddpc::tools {
namespace {

constexpr Ensemble::Figure kMse = &ChannelStatistics::mse;
constexpr Ensemble::Figure kMeanRunMse = &ChannelStatistics::mean_run_mse;

Json spread_json(const Spread& spread) {
  Json json;
  json.add("min", spread.min)
      .add("median", spread.median)
      .add("mean", spread.mean)
      .add("max", spread.max);
  return json;
}

Json channels_json(const Ensemble& ensemble) {
  const auto names = channel_names(ensemble.variant.scenario.controller.dimensions);
  Json json;
  for (int i = 0; i < count(names); ++i) {
    const ChannelStatistics& channel = ensemble.channels[i];
    json.add(names[i], Json().add("mse", channel.mse).add("mean_run_mse", channel.mean_run_mse));
  }
  return json;
}

}  // namespace

std::string text_table(const std::vector<TextRow>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const TextRow& row : rows) {
    for (int j = 0; j < count(row); ++j) widths[j] = std::max(widths[j], row[j].size());
  }
  std::string text;
  for (const TextRow& row : rows) {
    text += fmt::format("{:<{}}", row[0], widths[0]);
    for (int j = 1; j < count(row); ++j) text += fmt::format("{:>{}}", row[j], widths[j] + 2);
    text.erase(text.find_last_not_of(' ') + 1) += '\n';
  }
  return text;
}

std::string figure_text(double value) {
  return std::isnan(value) ? "-" : fmt::format("{:.2e}", value);
}

std::string ensembles_text(std::span<const Ensemble> ensembles) {
  std::vector<TextRow> rows = {
      {"", "Output MSE", "", "", "Input MSE", "", "cond H(u)", "Runs"},
      {"", "mean", "worst", "mean run", "mean", "mean run", "median", "failed"}};
  for (const Ensemble& e : ensembles) {
    rows.push_back({e.variant.label, figure_text(e.output_mse.mean), figure_text(e.output_mse.max),
                    figure_text(e.mean_over_outputs(kMeanRunMse)),
                    figure_text(e.mean_over_inputs(kMse)),
                    figure_text(e.mean_over_inputs(kMeanRunMse)), figure_text(e.condition.median),
                    std::to_string(e.failed_runs)});
  }
  return text_table(rows);
}

std::vector<Json> ensembles_json(std::span<const Ensemble> ensembles) {
  std::vector<Json> list;
  for (const Ensemble& e : ensembles) {
    list.emplace_back()
        .add("label", e.variant.label)
        .add("output_mse", spread_json(e.output_mse))
        .add("input_mse", e.mean_over_inputs(kMse))
        .add("channels", channels_json(e))
        .add("hankel_condition", spread_json(e.condition))
        .add("failed_runs", e.failed_runs);
  }
  return list;
}

std::vector<std::string> ensembles_warnings(std::span<const Ensemble> ensembles) {
  std::vector<std::string> warnings;
  for (const Ensemble& e : ensembles) {
    if (!e.warning.empty()) warnings.push_back(e.variant.label + ", " + e.warning);
  }
  return warnings;
}

void write_bands(std::span<const Ensemble> ensembles, OutputFile& csv) {
  std::string header = "variant,k";
  for (const auto& name : channel_names(ensembles.front().variant.scenario.controller.dimensions)) {
    header += fmt::format(",{0}_min,{0}_mean,{0}_max", name);
  }
  csv.write(header + '\n');
  for (int number = 1; const Ensemble& ensemble : ensembles) {
    for (int k = 0; k < ensemble.variant.scenario.steps; ++k) {
      std::string row = fmt::format("{},{}", number, k);
      for (const ChannelStatistics& channel : ensemble.channels) {
        row += fmt::format(",{},{},{}", channel.min[k], channel.mean[k], channel.max[k]);
      }
      csv.write(row + '\n');
    }
    ++number;
  }
}

}  // namespace peddpc::tools
