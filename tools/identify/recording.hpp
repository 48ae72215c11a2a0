// The part of a log that is analysed, in a form that does not depend on its units.
#pragma once

#include <vector>

#include "io/arrays.hpp"
#include "log/log.hpp"

namespace peddpc::tools {

/// This bounds the time of an analysis, however long the log. Beyond 12 channels it is fewer.
inline constexpr int kMaxAnalysedSamples = 10'000;

struct Statistics {
  double mean = 0;
  double deviation = 0;  ///< The standard deviation.
  double min = 0;
  double max = 0;

  [[nodiscard]] double range() const { return max - min; }
};

/// Of the values that are not NaN. All 0 if there are none.
Statistics statistics_of(const Vector& values);
double root_mean_square(const Vector& values);

/// Consecutive good samples, from `begin` to before `end`.
struct Stretch {
  int begin = 0;
  int end = 0;

  [[nodiscard]] int size() const { return end - begin; }
};

struct Recording {
  int first = 0;    ///< The log's sample that is sample 0 here.
  int inputs = 0;   ///< The first channels.
  int outputs = 0;  ///< The others.
  /// A row for each channel, less its mean and divided by its deviation. NaN at a bad sample.
  Matrix channels;
  std::vector<Statistics> statistics;  ///< Of each channel's good samples, in the log's units.
  std::vector<Stretch> stretches;

  [[nodiscard]] int samples() const { return count(channels.front()); }
};

/// All of the log or, if it is longer than the limit, the part in which the inputs move most.
Recording recording_of(const Log& log);

/// The log as a loop would have taken it that ticks once in `stride` samples: the outputs at the
/// start of each stride, and the inputs' mean over it. A stride with a bad sample or a gap is bad.
Log thinned(const Log& log, int stride);

/// The parts of the stretches that lie within `limits`.
std::vector<Stretch> within(const std::vector<Stretch>& stretches, Stretch limits);

/// How many runs of `depth` consecutive samples the stretches hold.
int count_windows(const std::vector<Stretch>& stretches, int depth);

}  // namespace peddpc::tools
