#include "identify/excitation.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "identify/hankel.hpp"
#include "identify/regression.hpp"

namespace peddpc::tools {
namespace {

constexpr int kMaxHankelRows = 1000;
constexpr double kRankTolerance = 1e-5;
/// An input is a step, a sine or a mix of the others if that leaves less than this of its variance.
constexpr double kLeftOver = 0.01;

int independent_rows(Matrix gram, double floor) {
  return factor_gram(gram, floor);
}

bool has_full_rank(const Recording& recording, int depth) {
  const int rows = recording.inputs * depth;
  if (count_windows(recording.stretches, depth) < rows) return false;
  return independent_rows(
             hankel_gram(recording, recording.stretches, recording.inputs, depth, false),
             kRankTolerance * kRankTolerance) == rows;
}

/// The share of the variance that the best single step explains. `u` has mean 0 and variance 1.
double step_share(const Vector& u, int good) {
  double best = 0;
  double sum = 0;
  int before = 0;
  for (const double value : u) {
    if (std::isnan(value) || ++before == good) continue;
    sum += value;
    best = std::max(best, sum * sum / before / (good - before));
  }
  return best;
}

/// Likewise for a constant and a sine of this frequency, in radians a sample.
double sine_share(const Vector& u, int good, double frequency) {
  const std::complex<double> turn = std::polar(1.0, frequency);
  std::complex<double> phasor = 1;
  std::complex<double> sum;
  std::complex<double> squares;
  std::complex<double> match;
  for (const double value : u) {
    phasor *= turn;
    if (std::isnan(value)) continue;
    sum += phasor;
    squares += phasor * phasor;
    match += value * phasor;
  }
  // The normal equations of the centred cosine and sine, in complex form.
  const double n = good;
  const double power = n - std::norm(sum) / n;
  const std::complex<double> skew = squares - sum * sum / n;
  const double determinant = power * power - std::norm(skew);
  if (determinant < 1e-9 * n * n) return 0;
  return 2 * (power * std::norm(match) - (std::conj(skew) * match * match).real()) / determinant /
         n;
}

/// A sine crosses the band about its mean twice a period, which gives the frequency to refine.
double best_sine_share(const Vector& u, int good) {
  int crossings = 0;
  double side = 0;
  for (const double value : u) {
    if (std::isnan(value) || std::abs(value) < 0.3) continue;
    crossings += static_cast<int>(value * side < 0);
    side = value;
  }
  double spacing = std::numbers::pi / count(u);
  double best = crossings * spacing;
  for (int round = 0; round < 3; ++round) {
    spacing /= 5;
    Vector grid;
    for (int i = -15; i <= 15; ++i) grid.push_back(best + i * spacing);
    best = std::ranges::max(grid, {}, [&](double f) { return sine_share(u, good, f); });
  }
  return sine_share(u, good, best);
}

}  // namespace

bool is_sine_burst(const Vector& input) {
  const auto moves = [](double a, double b) { return std::abs(a - b) > 0; };
  const auto first = std::adjacent_find(input.begin(), input.end(), moves);
  const auto last = std::adjacent_find(input.rbegin(), input.rend(), moves).base();
  if (last - first < 20) return false;
  Vector middle(first + (last - first) / 4, last - (last - first) / 4);
  const Statistics statistics = statistics_of(middle);
  if (statistics.deviation == 0) return false;
  int good = 0;
  for (double& value : middle) {
    value = (value - statistics.mean) / statistics.deviation;
    good += std::isnan(value) ? 0 : 1;
  }
  return best_sine_share(middle, good) > 1 - kLeftOver;
}

LogExcitation input_flaw(const Recording& recording) {
  const int good = count_windows(recording.stretches, 1);
  if (good == 0) return {};
  const int distinct = independent_rows(
      hankel_gram(recording, recording.stretches, recording.inputs, 1, true), kLeftOver);
  for (int i = 0; i < recording.inputs; ++i) {
    const Vector& u = recording.channels[i];
    if (recording.statistics[i].deviation == 0) return {0, false, InputFlaw::constant, i};
    if (step_share(u, good) > 1 - kLeftOver) return {1, false, InputFlaw::single_step, i};
    if (best_sine_share(u, good) > 1 - kLeftOver) return {2, false, InputFlaw::one_sine, i};
    if (i == distinct) return {0, false, InputFlaw::follows_others, i};
  }
  return {};
}

LogExcitation excitation_of(const Recording& recording) {
  LogExcitation excitation = input_flaw(recording);
  if (excitation.flaw != InputFlaw::none) return excitation;
  const int deepest = kMaxHankelRows / recording.inputs;
  for (int fails = deepest + 1; excitation.order + 1 < fails;) {
    const int depth = (excitation.order + fails) / 2;
    (has_full_rank(recording, depth) ? excitation.order : fails) = depth;
  }
  excitation.at_least = excitation.order == deepest;
  return excitation;
}

}  // namespace peddpc::tools
