#include "identify/relay.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace peddpc::tools {
namespace {

/// The samples over which an input stays high, or low. The output is taken in the direction that
/// this would drive it.
struct Phase {
  int length = 0;
  bool whole = true;  ///< It began with a switch, and not with the recording.
  double halfway = 0;
  double farthest = -HUGE_VAL;  ///< Before the switch.
  double at_switch = 0;
};

/// `sign` is that of the plant's gain.
std::vector<Phase> phases_of(const Vector& input, double middle, const Vector& output,
                             Stretch stretch, int lag, double sign) {
  std::vector<Phase> phases;
  int start = stretch.begin + lag;
  for (int k = start + 1; k < stretch.end; ++k) {
    if ((input[k] > middle) == (input[start] > middle)) continue;
    const auto level = [&, way = input[start] > middle ? sign : -sign](int at) {
      return way * output[at - lag];
    };
    Phase phase{k - start, !phases.empty(), level((start + k) / 2), -HUGE_VAL, level(k)};
    for (; start < k; ++start) phase.farthest = std::max(phase.farthest, level(start));
    phases.push_back(phase);
  }
  return phases;
}

/// Of the pairs of a phase and the next of its kind, those that one threshold explains.
struct Explained {
  int pairs = 0;
  int uneven = 0;  ///< Their lengths differ by more than a timer's would.

  void add(const Phase& a, const Phase& b, int timers_play) {
    ++pairs;
    const int longer = a.length - b.length;
    uneven += (a.whole ? std::abs(longer) : longer) > timers_play ? 1 : 0;
  }
};

/// A few pairs may fail, as when the setpoint moves. A timer can pass too, but its phases do not
/// differ in length. The controller may have seen the output finer, or at other moments, than the
/// log shows it, so a second count allows each threshold some `play`.
bool switches_at_thresholds(const Recording& recording, int input, int output, int lag, double sign,
                            double play) {
  const Statistics levels = statistics_of(recording.channels[input]);
  int pairs = 0;
  Explained exact;
  Explained near;
  for (const Stretch& stretch : recording.stretches) {
    const auto phases = phases_of(recording.channels[input], (levels.min + levels.max) / 2,
                                  recording.channels[output], stretch, lag, sign);
    for (int i = 2; i < count(phases); ++i, ++pairs) {
      const Phase& a = phases[i - 2];
      const Phase& b = phases[i];
      const double threshold = std::min(a.at_switch, b.at_switch);
      const double beyond = std::max(a.farthest, b.farthest) - threshold;
      if (beyond < 0) exact.add(a, b, 0);
      // An output that has long settled is always near where it ends.
      const double climb = threshold - std::max(a.halfway, b.halfway);
      if (beyond <= std::min(play, climb / 2)) near.add(a, b, 1);
    }
  }
  const auto most = [&](const Explained& tally) {
    return pairs >= 8 && 4 * tally.pairs >= 3 * pairs;
  };
  return (most(exact) && 5 * exact.uneven >= exact.pairs) || (most(near) && near.uneven > 0);
}

/// What rounding and noise can hide: a large bend of the output.
double play_of(const Vector& output) {
  Vector bends;
  for (int k = 2; k < count(output); ++k) {
    const double bend = std::abs(output[k] - 2 * output[k - 1] + output[k - 2]);
    if (!std::isnan(bend)) bends.push_back(bend);
  }
  if (bends.empty()) return 0;
  const auto large = bends.begin() + count(bends) * 19 / 20;
  std::ranges::nth_element(bends, large);
  return 1.01 * *large;
}

}  // namespace

bool has_two_levels(const Vector& input) {
  const Statistics levels = statistics_of(input);
  const auto between = [&](double u) {
    return std::min(u - levels.min, levels.max - u) > levels.range() / 20;
  };
  return 4 * std::ranges::count_if(input, between) < count(input);
}

bool has_relay(const Recording& recording, int lag) {
  for (int input = 0; input < recording.inputs; ++input) {
    if (!has_two_levels(recording.channels[input])) continue;
    for (int output = recording.inputs; output < count(recording.channels); ++output) {
      const double play = play_of(recording.channels[output]);
      if (switches_at_thresholds(recording, input, output, lag, 1, play) ||
          switches_at_thresholds(recording, input, output, lag, -1, play))
        return true;
    }
  }
  return false;
}

}  // namespace peddpc::tools
