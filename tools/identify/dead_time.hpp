// A first estimate of how long each input takes to show in each output.
#pragma once

#include <vector>

#include "identify/recording.hpp"

namespace peddpc::tools {

struct Path {
  /// The input of this many samples ago is the latest that the output shows. It is 1 for a sampled
  /// plant without dead time.
  int lag = 1;
  bool seen = false;  ///< If not, the effect is lost in the noise, and the lag is a guess.
};

/// The paths from each input to one output.
struct PathSurvey {
  std::vector<Path> paths;
  /// Under feedback: the same, if no input may show within its own sample.
  std::vector<Path> later_paths;
  /// The log of the factor by which the present inputs lower the variance of a prediction.
  double present_gain = 0;
};

/// One for each output. It looks back up to 256 samples, and less far in a short recording or one
/// of many channels.
std::vector<PathSurvey> survey_paths(const Recording& recording, bool feedback);

}  // namespace peddpc::tools
