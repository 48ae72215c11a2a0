#include "identify/lag_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "identify/recording.hpp"
#include "identify/regression.hpp"

namespace peddpc::tools {
namespace {

/// A lag counts only between this many samples and this many lengths of the log.
constexpr double kShortestLag = 0.05;
constexpr double kLongestLag = 100;
/// A richer form must explain this many times what chance would.
constexpr double kClearlyMore = 12;
/// A form that drift alone may favour must leave no more than this of the squared errors.
constexpr double kDecisive = 0.25;
/// The doubt is this many standard deviations. Those come out low, as the fit has absorbed a part
/// of the errors.
constexpr double kDeviations = 4;

struct Candidate {
  std::vector<Lags> paths;
  bool from_rest = true;
  bool may_swing = false;
  Vector weights{};  ///< The paths' sizes, then those of the offset and of the start.
  Vector errors{};   ///< Of the good samples.
  double squares = INFINITY;
};

/// The times that a search varies: rates and inertias by factors, and delays by samples.
struct Knob {
  int path;
  double Lags::*field;
};

class LagSearch {
 public:
  LagSearch(const Matrix& inputs, const Vector& output, double drift)
      : inputs_(inputs),
        output_(output),
        samples_(count(output)),
        drift_(drift),
        wanted_(good_of(output)) {}

  /// For each sample, and with the drift in them.
  [[nodiscard]] Vector plain_errors(const Candidate& best) const {
    const Matrix columns = LagSearch(inputs_, output_, 0).columns_of(best);
    Vector errors = output_;
    int good = 0;
    for (double& error : errors) {
      if (std::isnan(error)) continue;
      for (int j = 0; j < count(columns); ++j) error -= best.weights[j] * columns[j][good];
      ++good;
    }
    const double offset = statistics_of(errors).mean;
    for (double& error : errors) error -= offset;
    return errors;
  }

  /// The sizes and the offset are linear, and so are solved for.
  [[nodiscard]] Candidate evaluate(Candidate tried) const {
    const Regressors regressors = linear_part(tried);
    tried.errors = wanted_;
    tried.weights =
        regressors.coefficients(regressors.remove_from(tried.errors.data()), regressors.size());
    tried.squares = sum_of_squares(tried.errors);
    return tried;
  }

  /// The best single lag for one path, on a coarse grid of lags and of delays up to `longest`.
  [[nodiscard]] Candidate scan(const Candidate& start, int path, double longest) const {
    constexpr double kFactor = 1.6;
    Candidate best = start;
    best.squares = INFINITY;
    for (int i = 0; std::pow(kFactor, i) - 1 <= longest; ++i) {
      for (int lag = 1; lag < 4 * samples_; lag *= 3) {
        Candidate tried{start.paths, start.from_rest, start.may_swing};
        tried.paths[path] = {1.0 / lag, 0, std::pow(kFactor, i) - 1};
        tried = evaluate(std::move(tried));
        if (tried.squares < best.squares) best = std::move(tried);
      }
    }
    return best;
  }

  /// By Gauss–Newton steps, which are cut back until they help.
  [[nodiscard]] Candidate descend(Candidate best) const {
    constexpr int kMostSteps = 60;
    best = evaluate(std::move(best));
    for (int round = 0; round < kMostSteps; ++round) {
      std::vector<Knob> knobs = knobs_of(best);
      Vector step = step_for(linearised(best, knobs), best.errors);
      // A delay that presses against 0 stays there.
      for (int i = count(knobs) - 1; i >= 0; --i) {
        if (best.paths[knobs[i].path].*knobs[i].field > 0 || step[count(best.weights) + i] >= 0)
          continue;
        knobs.erase(knobs.begin() + i);
        step = step_for(linearised(best, knobs), best.errors);
      }
      const double before = best.squares;
      for (int cuts = 0; cuts < 10 && !(best.squares < before); ++cuts) {
        Candidate tried = evaluate(moved(best, knobs, step, std::pow(0.4, cuts)));
        if (tried.squares < before) best = std::move(tried);
      }
      if (!(best.squares < (1 - 1e-5) * before)) break;
    }
    return best;
  }

  /// Errors that persist prove less than as many independent ones, so chance is judged by their
  /// sums over blocks.
  [[nodiscard]] bool is_clearly_better(const Candidate& rich, const Candidate& plain) const {
    constexpr int kBlocks = 25;
    const int good = count(wanted_);
    const int length = std::max(good / kBlocks, 1);
    double squares = 0;
    for (int k = 0; k < good; k += length) {
      const auto block = rich.errors.begin() + k;
      squares += std::pow(std::accumulate(block, block + std::min(length, good - k), 0.0), 2);
    }
    const int spare = std::max(good - count(rich.weights) - count(knobs_of(rich)), 1);
    const double rounding = 1e-14 * sum_of_squares(wanted_);
    return plain.squares - rich.squares >
           kClearlyMore * std::max(squares, rich.squares) / spare + rounding;
  }

  /// How the fit would change if its errors had come at other times. That allows for their being
  /// correlated, as a sensor's rounding and a model's flaws are.
  [[nodiscard]] std::vector<ModelDoubt> doubts_of(const Candidate& best) const {
    constexpr int kShifts = 32;
    constexpr double kSmall = 1e-6;
    const std::vector<Knob> knobs = knobs_of(best);
    const Regressors regressors = linearised(best, knobs);
    std::vector<ModelDoubt> doubts(best.paths.size());
    for (int shift = 1; shift <= kShifts; ++shift) {
      Vector errors = best.errors;
      std::rotate(errors.begin(), errors.begin() + shift * count(errors) / (kShifts + 1),
                  errors.end());
      const Vector step = step_for(regressors, errors);
      const Candidate other = moved(best, knobs, step, kSmall);
      const Candidate whole = moved(best, knobs, step, 1);
      for (int j = 0; j < count(doubts); ++j) {
        const auto a = best.paths[j].model(best.weights[j]);
        const auto b = other.paths[j].model(best.weights[j] + kSmall * step[j]);
        const auto add = [](double& doubt, double change) {
          doubt = std::hypot(doubt, kDeviations * change / kSmall / std::sqrt(kShifts));
        };
        add(doubts[j].gain, b.gain - a.gain);
        // Where the two lags are equal, the least change parts them at an endless rate.
        add(doubts[j].lag, kSmall * (whole.paths[j].model(1).lag - a.lag));
        add(doubts[j].slope, b.slope - a.slope);
        add(doubts[j].dead_time, kSmall * step[count(best.weights) + j]);
      }
    }
    return doubts;
  }

 private:
  [[nodiscard]] Vector good_of(const Vector& values) const {
    Vector good;
    good.reserve(values.size());
    for (int k = 0; k < samples_; ++k) {
      if (!std::isnan(output_[k])) good.push_back(values[k]);
    }
    return surprises(std::move(good), drift_);
  }

  /// A plant that was not at rest is on its way from an earlier input, which may have changed at
  /// the first sample.
  [[nodiscard]] Matrix columns_of(const Candidate& tried) const {
    Matrix columns;
    for (int j = 0; j < count(inputs_); ++j)
      columns.push_back(good_of(tried.paths[j].response(inputs_[j])));
    columns.push_back(good_of(Vector(samples_, 1)));
    for (int j = 0; j < count(inputs_) && !tried.from_rest; ++j) {
      const Vector step(samples_, 1);
      columns.push_back(good_of(tried.paths[j].response(step)));
      columns.push_back(good_of(Lags{tried.paths[j].rate, 0, 0}.response(step)));
    }
    return columns;
  }

  [[nodiscard]] Regressors linear_part(const Candidate& tried) const {
    Regressors regressors;
    for (Vector& column : columns_of(tried)) regressors.add(std::move(column));
    return regressors;
  }

  /// The delays come first.
  static std::vector<Knob> knobs_of(const Candidate& tried) {
    std::vector<Knob> knobs;
    for (const auto field : {&Lags::delay, &Lags::rate, &Lags::inertia}) {
      for (int j = 0; j < count(tried.paths); ++j) {
        if (field == &Lags::delay || tried.paths[j].*field > 0) knobs.push_back({j, field});
      }
    }
    return knobs;
  }

  /// The last entries of `step` are the knobs'.
  [[nodiscard]] Candidate moved(const Candidate& from, const std::vector<Knob>& knobs,
                                const Vector& step, double part) const {
    Candidate to{from.paths, from.from_rest, from.may_swing};
    const double longest = kLongestLag * samples_;
    for (int i = 0; i < count(knobs); ++i) {
      double change = part * step[count(step) - count(knobs) + i];
      if (std::isnan(change)) change = 0;
      double& value = to.paths[knobs[i].path].*knobs[i].field;
      if (knobs[i].field == &Lags::delay) {
        value = std::clamp<double>(value + change, 0, samples_);
      } else {
        value *= std::exp(std::clamp(change, -2.0, 2.0));
        value = knobs[i].field == &Lags::rate ? std::clamp(value, 1 / longest, 1 / kShortestLag)
                                              : std::clamp(value, kShortestLag, longest);
      }
    }
    for (Lags& path : to.paths) {
      if (!to.may_swing && 4 * path.rate * path.inertia > 1) path.inertia = 1 / (4 * path.rate);
    }
    return to;
  }

  [[nodiscard]] Regressors linearised(const Candidate& at, const std::vector<Knob>& knobs) const {
    constexpr double kNudge = 1e-4;
    const Matrix columns = columns_of(at);
    Regressors regressors = linear_part(at);
    for (const Knob& knob : knobs) {
      const Matrix nudged = columns_of(moved(at, {knob}, {1}, kNudge));
      Vector slope(wanted_.size());
      for (int j = 0; j < count(columns); ++j) {
        for (int k = 0; k < count(slope); ++k)
          slope[k] += at.weights[j] * (nudged[j][k] - columns[j][k]) / kNudge;
      }
      regressors.add(std::move(slope));
    }
    return regressors;
  }

  static Vector step_for(const Regressors& regressors, Vector errors) {
    return regressors.coefficients(regressors.remove_from(errors.data()), regressors.size());
  }

  const Matrix& inputs_;
  const Vector& output_;
  int samples_;
  double drift_;
  Vector wanted_;
};

/// Path by path, from the plainest form to the richest. Under a sine, a longer dead time with the
/// opposite sign fits alike, so that too must be clearly better.
Candidate best_form(const LagSearch& search, int inputs, int samples, bool from_rest) {
  Candidate best{std::vector(inputs, Lags{10.0 / samples, 0, 0}), from_rest};
  const auto offer = [&](Candidate rich) {
    rich = search.descend(std::move(rich));
    if (search.is_clearly_better(rich, best)) best = std::move(rich);
  };
  for (int j = 0; j < inputs; ++j) best = search.descend(search.scan(best, j, 0));
  for (int j = 0; j < inputs; ++j) offer(search.scan(best, j, 0.7 * samples));
  for (int j = 0; j < inputs; ++j) {
    // A second lag passes for dead time, and a swing for a short lag.
    const Lags path = best.paths[j];
    Candidate second = best;
    second.paths[j] = {path.rate, std::min(path.delay / 2 + 0.5, 0.2 / path.rate), path.delay / 2};
    offer(second);
    Candidate swing = best;
    swing.may_swing = true;
    swing.paths[j] = {path.rate, 1 / path.rate, path.delay / 2};
    swing = search.descend(std::move(swing));
    if (swing.squares < kDecisive * best.squares) offer(swing);
  }
  for (int j = 0; j < inputs; ++j) {
    if (best.paths[j].rate * samples > 1) continue;
    Candidate integrator = best;
    integrator.paths[j].rate = 0;
    integrator = search.descend(std::move(integrator));
    if (!search.is_clearly_better(best, integrator)) best = std::move(integrator);
  }
  return best;
}

/// An output that only ever gathers speed passes for an integrator after a long wait.
bool runs_away(const LagSearch& search, const Candidate& best, int samples) {
  for (int j = 0; j < count(best.paths); ++j) {
    if (best.paths[j].inertia > samples) return true;
    for (int i = 0; best.paths[j].rate == 0 && i < 16; ++i) {
      Candidate unstable = best;
      unstable.paths[j] = {-std::pow(1.25, i) / samples, 0, 0};
      unstable = search.descend(std::move(unstable));
      if (unstable.squares < kDecisive * best.squares && search.is_clearly_better(unstable, best))
        return true;
    }
  }
  return false;
}

/// The one that leaves the least surprise, for a model that was fitted with a middling one.
double likeliest_drift(const Matrix& inputs, const Vector& output) {
  const Candidate rough =
      best_form(LagSearch(inputs, output, 0.1), count(inputs), count(output), false);
  std::pair best(HUGE_VAL, 0.0);
  for (const double drift : {0.0, 0.01, 0.03, 0.1, 0.3})
    best = std::min(best, {LagSearch(inputs, output, drift).descend(rough).squares, drift});
  return best.second;
}

}  // namespace

Vector surprises(Vector errors, double drift) {
  std::erase_if(errors, [](double error) { return std::isnan(error); });
  double level = 0;
  for (double& error : errors) level += drift * (error -= level);
  return errors;
}

std::optional<LagFit> fit_lags(const Matrix& inputs, const Vector& output, Allowances allowed) {
  const double drift = allowed.drift ? likeliest_drift(inputs, output) : 0;
  const LagSearch search(inputs, output, drift);
  Candidate best = best_form(search, count(inputs), count(output), true);
  // With several inputs, a free start has numbers enough to hide a wrong model.
  const double spread = statistics_of(output).deviation;
  const bool close = root_mean_square(search.plain_errors(best)) < (1 - kCloseFit) * spread;
  if (allowed.moving && (inputs.size() == 1 || !close)) {
    Candidate moving = best_form(search, count(inputs), count(output), false);
    if ((drift > 0 || moving.squares < kDecisive * best.squares) &&
        search.is_clearly_better(moving, best))
      best = std::move(moving);
  }
  if (runs_away(search, best, count(output))) return {};
  LagFit fit{best.paths,     best.weights, search.doubts_of(best),
             best.from_rest, drift,        search.plain_errors(best)};
  fit.sizes.resize(inputs.size());
  return fit;
}

}  // namespace peddpc::tools
