#include "tune/auto_search.hpp"

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <memory>
#include <utility>

#include "control/local_controller.hpp"
#include "control/log_samples.hpp"
#include "io/parallel.hpp"

namespace peddpc::tools {
namespace {

/// For lack of memory, and for a short log.
constexpr int kLeastAutoOrder = 3;
constexpr int kLeastLoadedOrder = 8;
/// The fewest strides that a step should take, and that a log to be loaded should have.
constexpr int kStridesToSettle = 20;
constexpr int kStridesInLog = 200;
/// For each way to start.
constexpr int kChoosingTrials = 2;
constexpr int kJudgingTrials = 4;
/// From calm to brisk.
constexpr std::array kWeights = {100.0, 30.0, 10.0, 3.0, 1.0, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001};

ControllerConfig auto_config_of_order(const TuningProblem& problem, int order) {
  ControllerConfig config = basic_config(problem);
  Dimensions& d = config.dimensions = with_defaults(config.dimensions);
  d.order = order;
  d.horizon = std::min(d.horizon, order);
  return config;
}

/// The default will do if a stable plant has been near it, or if an integrating one rests there.
void choose_start_input(const TuningProblem& problem, OwnedSettings<double>& s) {
  Vector inputs;
  bool needed = false;
  for (int j = 0; j < count(problem.rest_input); ++j) {
    const double range = problem.input_range(j);
    const double usual = std::clamp(0.0, s.input_min[j], s.input_max[j]);
    const double known = problem.stability == Stability::stable
                             ? std::clamp(usual, problem.inputs.min[j], problem.inputs.max[j])
                             : problem.rest_input[j];
    const bool near =
        problem.stability != Stability::unstable && std::abs(known - usual) <= 0.05 * range;
    const double rest = rounded_to(problem.rest_input[j], range);
    inputs.push_back(near ? usual : std::clamp(rest, s.input_min[j], s.input_max[j]));
    needed = needed || !near;
  }
  if (needed) s.start_input = {inputs};
}

/// A quarter of the order is kept for the plant's own states and for filtering noise.
int least_stride(const TuningProblem& problem, int order) {
  const int covered = order * 3 / 4;
  return std::max((problem.dead_time + covered - 1) / covered, 1);
}

/// The one that the controller chooses from the model, or else from the log. It chooses no short
/// one from a log, since that delays the answer to a load for little gain, and so the log decides.
int own_stride(const TuningProblem& problem, const ControllerConfig& config, const Log* log) {
  constexpr int kShortStride = 2;
  int stride = config.model.empty() ? 1 : starting_stride(config, nullptr).value_or(1);
  int most = problem.goal.settle.value_or(INT_MAX) / kStridesToSettle;
  if (log != nullptr) {
    if (stride <= kShortStride) stride = stride_for(*log, config);
    most = std::min(most, log->samples() / kStridesInLog);
  }
  return std::max(std::min(stride, most), least_stride(problem, config.dimensions.order));
}

class AutoSearch {
 public:
  AutoSearch(const TuningProblem& problem, ControllerConfig config, const Log* log, int threads)
      : problem_(problem),
        config_(std::move(config)),
        model_(std::exchange(config_.model, {})),
        threads_(threads) {
    if (log == nullptr) return;
    auto samples = std::make_shared<RecordedSamples>(whole_log(*log, config_.settings.stride));
    if (!try_loading(config_, samples->inputs, samples->measured)) log_ = std::move(samples);
  }

  /// From the log where that is possible, since a cold start may fail whatever the weight.
  Tuning sample(double weight) {
    set_weight(weight);
    return summary(run(kChoosingTrials, log_));
  }

  AutoTuning judge(double weight) {
    set_weight(weight);
    const auto from_log = run(log_ ? kJudgingTrials : 0, log_);
    const auto cold = run(problem_.stability == Stability::unstable ? 0 : kJudgingTrials, nullptr);
    const auto work = [&](const std::vector<TrialScore>& scores) {
      return !scores.empty() && summary(scores).works();
    };
    const bool log_works = work(from_log);
    const bool cold_works = work(cold);
    std::vector<TrialScore> scores;
    if (log_works || !cold_works) scores = from_log;
    if (cold_works || scores.empty()) scores.insert(scores.end(), cold.begin(), cold.end());
    if (scores.empty()) scores = run(1, nullptr);
    AutoTuning tuning{summary(scores), log_works, cold_works};
    if (log_works && cold_works) {
      // The two can differ by a factor of 2, and a median of all would pick one of them.
      tuning.typical.hold_error =
          std::sqrt(summary(from_log).typical.hold_error * summary(cold).typical.hold_error);
    }
    tuning.example = make_trial(problem_, config_, 0, cold_works ? nullptr : log_).scenario;
    if (!model_.empty() && tuning.works() && model_works()) tuning.config.model = model_;
    return tuning;
  }

 private:
  bool model_works() {
    config_.model = model_;
    // It refuses a dead time that the order does not quite cover.
    const bool works =
        starting_stride(config_, nullptr) && summary(run(kChoosingTrials, nullptr)).works();
    config_.model = {};
    return works;
  }

  void set_weight(double weight) { config_.settings.move_weight = {Vector{weight}}; }

  std::vector<TrialScore> run(int trials, const std::shared_ptr<const RecordedSamples>& log) {
    constexpr double kHopeless = 10;
    std::vector<TrialScore> scores;
    run_in_order(
        trials, threads_,
        [&](int i) {
          return run_trial(problem_, make_trial(problem_, config_, next_trial_ + i, log),
                           kHopeless);
        },
        [&](int, const TrialScore& score) { scores.push_back(score); });
    next_trial_ += trials;
    return scores;
  }

  [[nodiscard]] Tuning summary(const std::vector<TrialScore>& scores) const {
    return summarise(problem_, config_, scores, {});
  }

  const TuningProblem& problem_;
  ControllerConfig config_;
  Paths model_;
  int threads_;
  std::shared_ptr<const RecordedSamples> log_;
  int next_trial_ = 0;
};

/// The calmest weight that settles in time, or else the one that settles soonest.
double weight_to_settle(AutoSearch& search, int settle) {
  double best = 0.1;
  double soonest = INFINITY;
  for (const double weight : kWeights) {
    const Tuning tried = search.sample(weight);
    if (!tried.works()) continue;
    if (tried.worst.settling <= settle) return weight;
    // Each step makes the input busier, so it must be worth a tenth of the time.
    if (tried.worst.settling < 0.9 * soonest) {
      best = weight;
      soonest = tried.worst.settling;
    }
  }
  return best;
}

}  // namespace

ControllerConfig smallest_auto_config(const TuningProblem& problem) {
  return auto_config_of_order(problem, kLeastAutoOrder);
}

std::optional<ControllerConfig> auto_config(const TuningProblem& problem, const Paths& model,
                                            const Log* log) {
  const int channels = count(problem.rest_input) + count(problem.rest_output);
  std::optional<ControllerConfig> fitting;
  for (int order = with_defaults({.method = Method::automatic}).order; order >= kLeastAutoOrder;
       --order) {
    const ControllerConfig config = auto_config_of_order(problem, order);
    if (local_memory_bytes(config) > problem.goal.max_memory) continue;
    // The largest order that fits, unless a somewhat smaller one lets it start from the log.
    const bool loadable = log == nullptr || log->samples() / least_stride(problem, order) >=
                                                (2 * channels + 1) * (order + 2) * 5 / 4;
    if (!fitting || loadable) fitting = config;
    if (loadable || order <= kLeastLoadedOrder) break;
  }
  if (!fitting) return {};
  choose_start_input(problem, fitting->settings);
  fitting->model = model;
  fitting->settings.stride = own_stride(problem, *fitting, log);
  return fitting;
}

AutoTuning tune_auto(const TuningProblem& problem, ControllerConfig config, const Log* log,
                     int threads) {
  AutoSearch search(problem, std::move(config), log, threads);
  const auto& settle = problem.goal.settle;
  const double first = settle ? weight_to_settle(search, *settle) : 0.1;
  AutoTuning tuning = search.judge(first);
  if (tuning.works()) return tuning;
  for (const double factor : {10.0, 0.1, 100.0}) {
    if (!search.sample(three_digits(first * factor)).works()) continue;
    if (AutoTuning other = search.judge(three_digits(first * factor)); other.works()) return other;
  }
  return tuning;
}

}  // namespace peddpc::tools
