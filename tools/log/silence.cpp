#include "log/silence.hpp"

#include <algorithm>
#include <cmath>

#include "log/faults.hpp"

namespace peddpc::tools {
namespace {

/// Also beside the steps around it, since a logger may change its rate.
bool is_long(const Vector& steps, int k, double usual) {
  constexpr int kAround = 3;
  if (steps[k] <= kLongSteps * usual) return false;
  Vector around(steps.begin() + std::max(k - kAround, 1),
                steps.begin() + std::min(k + kAround + 1, count(steps)));
  std::ranges::sort(around);
  return steps[k] > 3 * around[(around.size() - 1) / 2];
}

bool is_periodic(const Vector& steps, double usual) {
  const auto on_time = [&](double step) { return std::abs(step - usual) <= usual / 4; };
  return count(steps) >= 10 && 5 * std::ranges::count_if(steps, on_time) >= 4 * count(steps);
}

/// An output that is logged on change hardly ever repeats, and often moves by just the least amount
/// that gets it logged. Returns that amount, or 0 for any other output.
double least_change(const Vector& moves) {
  double least = INFINITY;
  for (const double move : moves) {
    if (move > 0) least = std::min(least, move);
  }
  const auto is_least = [&](double move) { return move > 0 && move < 1.5 * least; };
  const bool on_change = 5 * std::ranges::count(moves, 0.0) < count(moves) &&
                         10 * std::ranges::count_if(moves, is_least) > count(moves);
  return on_change ? least : 0;
}

}  // namespace

Cadence cadence_of(const std::vector<Reading>& readings, bool is_output) {
  Vector steps(readings.size(), NAN);
  Vector moves(readings.size(), NAN);
  for (int k = 1; k < count(readings); ++k) {
    steps[k] = readings[k].time - readings[k - 1].time;
    moves[k] = std::abs(readings[k].value - readings[k - 1].value);
  }
  Cadence cadence{count(readings) > 1 ? finite_quantile(steps, 0.5) : 1, false,
                  std::vector(readings.size(), Silence::brief)};
  const double least = is_output ? least_change(moves) : 0;
  cadence.on_change = is_output ? least > 0 : !is_periodic(steps, cadence.step);
  const double span = readings.back().time - readings.front().time;
  for (int k = 1; k < count(readings); ++k) {
    if (!readings[k].after_seam && !is_long(steps, k, cadence.step)) continue;
    const bool still = !is_output || (moves[k] < 2.5 * least && 2 * steps[k] < span);
    const bool idle = cadence.on_change && still && !readings[k].after_seam;
    cadence.silence[k] = idle ? Silence::idle : Silence::gap;
  }
  return cadence;
}

}  // namespace peddpc::tools
