#include "sweep/ensemble.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "control/local_controller.hpp"
#include "control/method.hpp"
#include "io/parallel.hpp"
#include "io/progress.hpp"
#include "simulation/closed_loop.hpp"
#include "simulation/verdict.hpp"
#include "sweep/condition.hpp"

namespace peddpc::tools {
namespace {

/// One costs as much as a few hundred ticks.
constexpr int kConditionSamples = 3;

struct RecordedRun {
  std::uint32_t seed = 0;
  // A row for each input, then each output. NaN after an overflow.
  Matrix signals;
  Matrix setpoints;
  Vector conditions;
  double output_mse = 0;
  Verdict verdict;
};

RecordedRun record_run(Scenario scenario, int seed_offset) {
  const Dimensions& d = scenario.controller.dimensions;
  RecordedRun run;
  run.seed = scenario.controller.settings.seed += static_cast<std::uint32_t>(seed_offset);
  run.signals = run.setpoints = Matrix(d.inputs + d.outputs, Vector(scenario.steps, NAN));
  const auto record = [&](const Tick& tick) {
    const auto write = [&](Matrix& rows, int first, const Vector& values) {
      for (int i = 0; i < count(values); ++i) rows[first + i][tick.k] = values[i];
    };
    write(run.signals, 0, tick.input);
    write(run.signals, d.inputs, tick.true_output);
    write(run.setpoints, 0, tick.setpoint.input);
    write(run.setpoints, d.inputs, tick.setpoint.output);
  };
  const auto controller = make_local_controller(scenario.controller, scenario.log.get());
  const Summary summary = run_closed_loop(scenario, *controller, record);
  run.output_mse = std::isnan(summary.output_mse) ? INFINITY : summary.output_mse;
  run.verdict = verdict_on(scenario, summary);

  for (int i = 0; !is_auto(d) && i < kConditionSamples; ++i) {
    const int end = scenario.steps - i * scenario.score_last / kConditionSamples;
    if (end < d.window || end > summary.steps) continue;
    const double condition = hankel_condition(std::span(run.signals).first(d.inputs), end, d.window,
                                              d.horizon + 2 * d.order);
    if (!std::isnan(condition)) run.conditions.push_back(condition);
  }
  return run;
}

Spread spread_of(const Vector& values) {
  if (values.empty()) return {NAN, NAN, NAN, NAN};
  const Quantiles ranks = quantiles(values);
  return {std::ranges::min(values), ranks.median,
          std::accumulate(values.begin(), values.end(), 0.0) / count(values), ranks.max};
}

double final_mse(const Vector& signal, const Vector& setpoint, int ticks) {
  double sum = 0;
  for (int k = count(signal) - ticks; k < count(signal); ++k) {
    sum += (signal[k] - setpoint[k]) * (signal[k] - setpoint[k]);
  }
  return sum / ticks;
}

/// Builds an Ensemble as its runs arrive.
class Tally {
 public:
  Tally(const Variant& variant, int runs) : ensemble_{variant}, runs_(runs) {
    const Scenario& scenario = variant.scenario;
    const Vector none(scenario.steps, NAN);
    ensemble_.channels.assign(scenario.plant->inputs() + scenario.plant->outputs(),
                              {none, Vector(scenario.steps), none, none});
  }

  void add(const RecordedRun& run) {
    for (int i = 0; i < count(run.signals); ++i) {
      ChannelStatistics& channel = ensemble_.channels[i];
      const Vector& signal = run.signals[i];
      for (int k = 0; k < count(signal); ++k) {
        channel.min[k] = std::fmin(channel.min[k], signal[k]);
        channel.mean[k] += signal[k] / runs_;
        channel.max[k] = std::fmax(channel.max[k], signal[k]);
        channel.setpoint[k] = std::fmax(channel.setpoint[k], run.setpoints[i][k]);
      }
      channel.mse += final_mse(signal, channel.setpoint, scored_ticks()) / runs_;
    }
    output_mses_.push_back(run.output_mse);
    conditions_.insert(conditions_.end(), run.conditions.begin(), run.conditions.end());
    const bool first_failure = !run.verdict.success && ++ensemble_.failed_runs == 1;
    if (!run.verdict.warnings.empty() && (first_failure || ensemble_.warning.empty())) {
      ensemble_.warning = fmt::format("seed {}: {}", run.seed, run.verdict.warnings.front());
    }
  }

  Ensemble finish() {
    for (ChannelStatistics& channel : ensemble_.channels) {
      channel.mean_run_mse = final_mse(channel.mean, channel.setpoint, scored_ticks());
    }
    ensemble_.output_mse = spread_of(output_mses_);
    ensemble_.condition = spread_of(conditions_);
    return std::move(ensemble_);
  }

 private:
  [[nodiscard]] int scored_ticks() const { return ensemble_.variant.scenario.score_last; }

  Ensemble ensemble_;
  int runs_;
  Vector output_mses_;
  Vector conditions_;
};

double mean_over(std::span<const ChannelStatistics> channels, Ensemble::Figure figure) {
  double sum = 0;
  for (const ChannelStatistics& channel : channels) sum += channel.*figure;
  return sum / count(channels);
}

}  // namespace

double Ensemble::mean_over_inputs(Figure figure) const {
  return mean_over(std::span(channels).first(variant.scenario.plant->inputs()), figure);
}

double Ensemble::mean_over_outputs(Figure figure) const {
  return mean_over(std::span(channels).subspan(variant.scenario.plant->inputs()), figure);
}

std::vector<Ensemble> run_ensembles(const std::vector<Variant>& variants, int seeds, int threads) {
  std::vector<Tally> tallies;
  tallies.reserve(variants.size());
  for (const Variant& variant : variants) tallies.emplace_back(variant, seeds);

  const int runs = count(variants) * seeds;
  Progress progress(runs, "runs");
  run_in_order(
      runs, threads, [&](int i) { return record_run(variants[i / seeds].scenario, i % seeds); },
      [&](int i, const RecordedRun& run) {
        tallies[i / seeds].add(run);
        progress.update(i + 1);
      });

  std::vector<Ensemble> ensembles;
  ensembles.reserve(tallies.size());
  for (Tally& tally : tallies) ensembles.push_back(tally.finish());
  return ensembles;
}

}  // namespace peddpc::tools
