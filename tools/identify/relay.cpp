#include "identify/relay.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace peddpc::tools {
namespace {

constexpr double kLowest = -std::numeric_limits<double>::infinity();

/// The samples over which an input stays at one level.
struct Phase {
  double level = 0;
  int length = 0;
  /// How far the output got meanwhile, and how far it was at the switch. Both are taken in the
  /// direction that the level would drive it.
  double farthest = kLowest;
  double at_switch = 0;
};

/// `sign` is that of the plant's gain.
std::vector<Phase> phases_of(const Vector& input, const Vector& output, Stretch stretch, int lag,
                             double sign) {
  std::vector<Phase> phases;
  int start = stretch.begin + lag;
  for (int k = start + 1; k < stretch.end; ++k) {
    if (input[k] == input[start]) continue;
    const double direction = input[k] < input[start] ? sign : -sign;
    Phase phase{input[start], k - start, kLowest, direction * output[k - lag]};
    for (; start < k; ++start) {
      phase.farthest = std::max(phase.farthest, direction * output[start - lag]);
    }
    phases.push_back(phase);
  }
  return phases;
}

/// One threshold must explain a phase and the next of its kind. A few may fail, as when the
/// setpoint moves. A timer can pass too, but its phases do not differ in length.
bool switches_at_thresholds(const Recording& recording, int input, int output, int lag,
                            double sign) {
  int pairs = 0;
  int explained = 0;
  int uneven = 0;
  for (const Stretch& stretch : recording.stretches) {
    const auto phases =
        phases_of(recording.channels[input], recording.channels[output], stretch, lag, sign);
    for (int i = 2; i < count(phases); ++i, ++pairs) {
      const Phase& a = phases[i - 2];
      const Phase& b = phases[i];
      if (a.level != b.level ||
          std::max(a.farthest, b.farthest) >= std::min(a.at_switch, b.at_switch))
        continue;
      ++explained;
      uneven += a.length != b.length ? 1 : 0;
    }
  }
  return pairs >= 8 && 4 * explained >= 3 * pairs && 5 * uneven >= explained;
}

}  // namespace

bool has_relay(const Recording& recording, int lag) {
  for (int input = 0; input < recording.inputs; ++input) {
    for (int output = recording.inputs; output < count(recording.channels); ++output) {
      if (switches_at_thresholds(recording, input, output, lag, 1) ||
          switches_at_thresholds(recording, input, output, lag, -1))
        return true;
    }
  }
  return false;
}

}  // namespace peddpc::tools
