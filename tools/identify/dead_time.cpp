#include "identify/dead_time.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "identify/hankel.hpp"
#include "identify/regression.hpp"

namespace peddpc::tools {
namespace {

struct Evidence {
  /// For each lag from 0 on, what an input explains that its earlier values and everything else do
  /// not, in units of what chance would explain.
  Vector by_lag;
  double variance = 1;  ///< Of what is left.
};

/// A long regression of an output on its own past and on the inputs.
class LongRegression {
 public:
  LongRegression(const Recording& recording, bool feedback)
      : inputs_(recording.inputs),
        channels_(count(recording.channels)),
        most_own_lags_(feedback ? 64 : 16) {
    const double budget = 1800 / std::sqrt(inputs_ * recording.outputs);
    depth_ = std::clamp(std::min(static_cast<int>(budget) / inputs_, 1200 / channels_), 8, 256);
    while (depth_ > 2 && count_windows(recording.stretches, depth_) < 3 * regressors()) --depth_;
    windows_ = count_windows(recording.stretches, depth_);
    if (windows_ >= 3 * regressors()) {
      gram_ = hankel_gram(recording, recording.stretches, channels_, depth_, true);
    }
  }

  [[nodiscard]] Evidence evidence(int output, int input, int least_lag) const {
    constexpr double kRidge = 1e-10;
    if (gram_.empty()) return {};
    std::vector<int> rows;
    const auto add = [&](int channel, int most, int least) {
      for (int lag = most; lag >= least; --lag) {
        rows.push_back((depth_ - 1 - lag) * channels_ + channel);
      }
    };
    add(inputs_ + output, own_lags(), 1);
    for (int j = 1; j <= inputs_; ++j) add((input + j) % inputs_, depth_ - 1, least_lag);
    add(inputs_ + output, 0, 0);

    Matrix part;
    for (const int row : rows) {
      Vector& entries = part.emplace_back();
      for (int j = 0; j < count(part); ++j) entries.push_back(gram_[row][rows[j]]);
      entries.back() += kRidge;
    }
    if (factor_gram(part, 0) < count(part)) return {};
    const Vector& shares = part.back();
    const double chance = std::pow(shares.back(), 2) / (windows_ - count(rows));
    Vector evidence(depth_);
    for (int lag = least_lag; lag < depth_; ++lag) {
      evidence[lag] = std::pow(shares[count(shares) - 2 - lag + least_lag], 2) / chance;
    }
    return {evidence, std::pow(shares.back(), 2)};
  }

 private:
  [[nodiscard]] int own_lags() const { return std::min(depth_ - 1, most_own_lags_); }
  [[nodiscard]] int regressors() const { return inputs_ * depth_ + own_lags(); }

  int inputs_;
  int channels_;
  int most_own_lags_;
  int depth_ = 0;
  int windows_ = 0;
  Matrix gram_;
};

/// Where the first run of lags starts that together explain far more than chance would.
Path first_effect(const Vector& evidence) {
  constexpr double kChance = 3;
  const double enough = 20 + 0.005 * std::accumulate(evidence.begin(), evidence.end(), 0.0);
  double excess = 0;
  int start = 0;
  for (int lag = 0; lag < count(evidence); ++lag) {
    if (excess == 0) start = lag;
    excess = std::max(excess + evidence[lag] - kChance, 0.0);
    if (excess > enough) return {start, true};
  }
  return {};
}

}  // namespace

std::vector<PathSurvey> survey_paths(const Recording& recording, bool feedback) {
  const LongRegression regression(recording, feedback);
  std::vector<PathSurvey> surveys(recording.outputs);
  for (int i = 0; i < recording.outputs; ++i) {
    for (int j = 0; j < recording.inputs; ++j) {
      const Evidence all = regression.evidence(i, j, 0);
      surveys[i].paths.push_back(first_effect(all.by_lag));
      if (!feedback) continue;
      const Evidence later = regression.evidence(i, j, 1);
      surveys[i].later_paths.push_back(first_effect(later.by_lag));
      surveys[i].present_gain = std::log(later.variance / all.variance);
    }
  }
  return surveys;
}

}  // namespace peddpc::tools
