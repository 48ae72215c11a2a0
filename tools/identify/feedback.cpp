#include "identify/feedback.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "identify/filter.hpp"
#include "identify/regression.hpp"
#include "identify/relay.hpp"

namespace peddpc::tools {
namespace {

/// The share of the samples that is set aside, as it may hold the steps of a setpoint.
constexpr double kJumps = 0.1;
/// An input that the outputs give to within this part of its surprises has no others.
constexpr double kExact = 0.03;

/// What may predict an input, as a column each over the same samples.
struct Clues {
  std::vector<int> samples;
  Matrix columns;
  int own = 0;   ///< The first columns: a constant, and the past of the inputs.
  int past = 0;  ///< Those, and the past of the outputs. The present outputs follow.
};

/// Fading sums stand for the inputs' distant past. Otherwise a slow plant's output would help to
/// predict them merely by remembering it.
Vector fading_sum(const Vector& signal, const std::vector<Stretch>& stretches, double pole) {
  Vector sums(signal.size());
  for (const auto& [begin, end] : stretches) {
    const Vector part = filtered({signal.begin() + begin, signal.begin() + end}, {1, -pole});
    std::ranges::copy(part, sums.begin() + begin);
  }
  return sums;
}

Clues clues_of(const Recording& recording) {
  const int channels = count(recording.channels);
  const int good = count_windows(recording.stretches, 1);
  const int lags = std::clamp(std::min(48, good / 8) / channels, 2, 12);
  const int spacing = 1 + good / std::min(3000, 24'000 / channels);
  Clues clues;
  for (const auto& [begin, end] : recording.stretches) {
    for (int k = begin + lags; k < end; k += spacing) clues.samples.push_back(k);
  }
  const auto add = [&](const Vector& signal, int lag) {
    Vector& column = clues.columns.emplace_back();
    for (const int k : clues.samples) column.push_back(signal[k - lag]);
  };
  clues.columns.emplace_back(clues.samples.size(), 1);
  for (int j = 0; j < recording.inputs; ++j) {
    for (int lag = 1; lag <= lags; ++lag) add(recording.channels[j], lag);
    for (const double pole : {0.8, 0.95, 0.99}) {
      add(fading_sum(recording.channels[j], recording.stretches, pole), lags);
    }
  }
  clues.own = count(clues.columns);
  for (int lag = std::min(lags, 4); lag >= 0; --lag) {
    clues.past = count(clues.columns);
    for (int i = recording.inputs; i < channels; ++i) add(recording.channels[i], lag);
  }
  return clues;
}

/// Mean squares of what is left of an input by its own past, by the outputs' past too, and by all.
struct Leftovers {
  double own = 0;
  double past = 0;
  double all = 0;
  Vector own_errors;  ///< Of every sample, whether or not it was fitted.
  Vector all_errors;
};

Leftovers predict_input(const Clues& clues, const Vector& input, const Vector& weights) {
  const auto weighted = [&](Vector column) {
    for (int k = 0; k < count(column); ++k) column[k] *= weights[k];
    return column;
  };
  Regressors regressors;
  for (const Vector& column : clues.columns) regressors.add(weighted(column));
  Vector rest = weighted(input);
  const Vector shares = regressors.remove_from(rest.data());
  const auto left_by = [&](int used) {
    const double* unused = shares.data() + used;
    return (sum_of_squares(rest) + sum_of_products(unused, unused, count(shares) - used)) /
           (sum_of_squares(weights) - used);
  };
  const auto errors_of = [&](int used) {
    const Vector coefficients = regressors.coefficients(shares, used);
    Vector errors = input;
    for (int j = 0; j < used; ++j) {
      for (int k = 0; k < count(errors); ++k) errors[k] -= coefficients[j] * clues.columns[j][k];
    }
    return errors;
  };
  return {left_by(clues.own), left_by(clues.past), left_by(count(shares)), errors_of(clues.own),
          errors_of(count(shares))};
}

/// 0 for the largest errors, and 1 for the others.
Vector without_jumps(Vector errors) {
  for (double& error : errors) error = std::abs(error);
  Vector sorted = errors;
  const auto limit = sorted.begin() + static_cast<int>((1 - kJumps) * count(sorted));
  std::ranges::nth_element(sorted, limit);
  for (double& error : errors) error = error <= *limit ? 1 : 0;
  return errors;
}

/// A controller's input seldom stands still, unless it is on a limit and has stopped answering.
/// Those samples get the weight 0.
Vector without_saturation(Vector weights, const Vector& input, const std::vector<int>& samples) {
  const auto still = [&](int k) { return input[k] == input[k - 1]; };
  if (2 * std::ranges::count_if(samples, still) > count(samples)) return weights;
  for (int i = 0; i < count(samples); ++i) weights[i] = still(samples[i]) ? 0 : weights[i];
  return weights;
}

/// A designed input is held at levels, or is white, or has a range and so lighter tails than
/// Gaussian noise, whose kurtosis is 3.
bool looks_like_noise(const Vector& input, const Leftovers& leftovers) {
  const double variance = std::pow(statistics_of(input).deviation, 2);
  if (leftovers.own > variance * (1 - 20.0 / count(input))) return false;
  const Vector& surprises = leftovers.own_errors;
  int repeats = 0;
  double fourth_powers = 0;
  for (int k = 1; k < count(input); ++k) {
    repeats += input[k] == input[k - 1] ? 1 : 0;
    fourth_powers += std::pow(surprises[k], 4);
  }
  return 4 * repeats < count(input) &&
         fourth_powers * count(input) > 2.4 * std::pow(sum_of_squares(surprises), 2);
}

}  // namespace

Feedback feedback_in(const Recording& recording) {
  constexpr double kNoSurprise = 1e-12;
  const Clues clues = clues_of(recording);
  const int rows = count(clues.samples);
  Feedback feedback;
  feedback.same_row = has_relay(recording, 0);
  feedback.found = feedback.same_row || has_relay(recording, 1);
  if (rows < 3 * count(clues.columns)) return feedback;
  // Far beyond chance, and more than a slight nonlinearity brings.
  const double sure_gain = 1 + (3.0 * (clues.past - clues.own) + 30) / rows;
  const double least_gain = std::max(1.05, sure_gain);
  const double slight_gain = 1 + (clues.past - clues.own + 2.0) / rows;

  for (int j = 0; j < recording.inputs; ++j) {
    Vector input;
    for (const int k : clues.samples) input.push_back(recording.channels[j][k]);
    const Leftovers whole = predict_input(clues, input, Vector(rows, 1));
    Leftovers calm = whole;
    for (int pass = 0; pass < 2; ++pass) {
      calm = predict_input(
          clues, input,
          without_saturation(without_jumps(calm.own_errors), recording.channels[j], clues.samples));
    }
    if (calm.own < kNoSurprise) continue;

    // A controller may use the output of the same row. That looks like a plant that answers at
    // once, but for the input's jumps, which the output then does not share.
    const bool linked = calm.all < calm.past / 4;
    const bool jumps_alone = linked && sum_of_squares(calm.all_errors) > 9 * rows * calm.all;
    // Nor would such a plant's earlier outputs tell anything of the input.
    const bool foretold = linked && whole.own > sure_gain * whole.past;
    feedback.same_row = feedback.same_row || linked;
    const double exact = kExact * kExact * whole.own;
    const bool pure = whole.past < exact || (whole.all < exact && looks_like_noise(input, whole));
    if (pure && !feedback.pure_input) feedback.pure_input = j;
    feedback.found =
        feedback.found || pure || jumps_alone || foretold || calm.own > least_gain * calm.past;
    feedback.hinted = feedback.hinted || calm.own > slight_gain * calm.past;
  }
  return feedback;
}

}  // namespace peddpc::tools
