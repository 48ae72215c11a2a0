// Sums up the loops' scores.
#include "figures.hpp"

#include <algorithm>
#include <cmath>

namespace peddpc::fleet {
namespace {

/// A move of this many % a tick is too small to matter.
constexpr double kTravelFloor = 0.1;

double ratio(const Result& r, std::size_t phase) {
  return r.controller.costs[phase] / r.pid.costs[phase];
}

double running_ratio(const Result& r) {
  double product = 1;
  for (std::size_t i = 1; i < kPhases.size(); ++i) product *= ratio(r, i);
  return std::pow(product, 1.0 / (kPhases.size() - 1));
}

double worst_running_ratio(const Result& r) {
  double worst = 0;
  for (std::size_t i = 1; i < kPhases.size(); ++i) worst = std::max(worst, ratio(r, i));
  return worst;
}

bool is_lost(const Result& r) {
  return worst_running_ratio(r) > 5;
}

template <class Get>
double geometric_mean(const std::vector<Result>& results, Get get) {
  double sum = 0;
  for (const Result& r : results) sum += std::log(get(r));
  return std::exp(sum / static_cast<double>(results.size()));
}

template <class Test>
double percentage(const std::vector<Result>& results, Test test) {
  const auto count = std::count_if(results.begin(), results.end(), test);
  return 100 * static_cast<double>(count) / static_cast<double>(results.size());
}

}  // namespace

Figures figures_of(const std::vector<Result>& results) {
  Figures f;
  for (std::size_t i = 0; i < kPhases.size(); ++i) {
    f.ratios[i] = geometric_mean(results, [i](const Result& r) { return ratio(r, i); });
  }
  f.running = geometric_mean(results, running_ratio);
  f.start = f.ratios[0];
  f.poor = percentage(results, [](const Result& r) { return worst_running_ratio(r) > 2; });
  f.lost = percentage(results, is_lost);
  f.overshoot = percentage(
      results, [](const Result& r) { return r.controller.overshoot > r.pid.overshoot + 0.15; });
  f.busy = geometric_mean(results, [](const Result& r) {
    return (r.controller.travel + kTravelFloor) / (r.pid.travel + kTravelFloor);
  });
  f.silent = percentage(results, [](const Result& r) { return is_lost(r) && !r.alarms.flagged; });
  f.flagged = percentage(results, [](const Result& r) { return !is_lost(r) && r.alarms.flagged; });
  f.tripped = percentage(results, [](const Result& r) { return r.alarms.tripped; });
  return f;
}

}  // namespace peddpc::fleet
