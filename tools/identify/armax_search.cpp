#include "identify/armax_search.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "identify/filter.hpp"
#include "io/parallel.hpp"
#include "plant/transfer_function.hpp"

namespace peddpc::tools {
namespace {

constexpr int kMaxArmaxOrder = 6;
/// How far a lag may rise above its first estimate.
constexpr int kLagRoom = 3;
/// Shared by the outputs. It keeps the search for a log of many channels to some seconds.
constexpr double kSearchWork = 6e9;
/// A mode that grows by more within a recording is unstable.
constexpr double kClearGrowth = 20;

class FormSearch {
 public:
  FormSearch(const Recording& recording, int output, int longest_lag)
      : max_order_(std::clamp(count_windows(recording.stretches, 1) / (12 * (recording.inputs + 2)),
                              1, kMaxArmaxOrder)),
        data_(armax_data(recording, output, longest_lag + kLagRoom + max_order_ + 1,
                         {0, recording.samples()})),
        samples_(count_windows(data_.stretches, 1)) {}

  std::optional<Armax> in_open_loop(const PathSurvey& survey) { return run(survey.paths, 0); }

  /// An input and an output of the same row go together if the controller used that output, and
  /// also if the plant shows that input. The first is usual. The second is believed if it gains
  /// clearly more than the link itself accounts for, since it is then the simpler explanation.
  std::optional<Armax> under_feedback(const PathSurvey& survey, bool same_row) {
    auto later = run(survey.later_paths, 1);
    if (!later || same_row || samples_ * survey.present_gain < clear_margin()) return later;
    auto present = run(survey.paths, 0);
    const double needed = samples_ * survey.present_gain + clear_margin();
    return present && score(*present) + needed < score(*later) ? present : later;
  }

 private:
  std::optional<Armax> run(const std::vector<Path>& paths, int least_lag) {
    first_ = paths;
    least_lag_ = least_lag;
    data_.work = 0;
    ArmaxForm form{1, 0, false, first_};
    if (samples_ < 5 * form.parameters()) return {};
    best_ = with_best_lags(fit_armax(data_, form));
    for (; form.order <= std::min(best_.form.order + 2, max_order_) && has_time(); ++form.order) {
      // A model of too low an order takes a slow start for dead time.
      form.paths = best_.form.paths;
      form.drifts = false;
      Armax plain = fit_armax(data_, form);
      form.drifts = true;
      keep_better(plain, fit_armax(data_, form));
      if (best_.form.order < form.order) {
        form.drifts = best_.form.drifts;
        keep_better(plain, refit_armax(data_, form, best_));
      }
      keep_better(best_, with_best_lags(std::move(plain)));
    }
    for (int j = 0; j < count(first_); ++j) doubt_long_lag(j);
    // Each success lowers the order.
    while (has_time() && try_undriven()) continue;
    try_integrators();
    if (!std::isfinite(best_.variance)) return {};
    return best_;
  }

  [[nodiscard]] double clear_margin() const { return 20 + 0.03 * samples_; }

  [[nodiscard]] bool has_time() const { return data_.work * data_.recording.outputs < kSearchWork; }

  /// Schwarz's criterion, but stricter in a long recording, where every flaw of a real plant would
  /// earn a parameter. Of two lags that fit alike, the longer wins.
  [[nodiscard]] double score(const Armax& model) const {
    constexpr double kNoNoise = 1e-14;
    double total = samples_ * std::log(model.variance + kNoNoise) +
                   model.form.parameters() * std::max(std::log(samples_), samples_ / 200.0);
    for (const Path& path : model.form.paths) total -= 3 * std::log(path.lag + 1);
    return total;
  }

  bool keep_better(Armax& model, Armax rival) const {
    if (!(score(rival) < score(model))) return false;
    model = std::move(rival);
    return true;
  }

  /// Moves one lag in one direction while that helps, in growing steps.
  bool move_lag(Armax& model, int input, int direction) const {
    bool moved = false;
    for (int step = 1; step > 0 && has_time();) {
      ArmaxForm form = model.form;
      int& lag = form.paths[input].lag;
      lag = std::clamp(lag + direction * step, least_lag_, first_[input].lag + kLagRoom);
      const bool better =
          lag != model.form.paths[input].lag && keep_better(model, refit_armax(data_, form, model));
      moved = moved || better;
      step = better ? 2 * step : step / 4;
    }
    return moved;
  }

  [[nodiscard]] Armax with_best_lags(Armax model) const {
    for (int j = 0; j < count(first_); ++j) {
      if (first_[j].seen && !move_lag(model, j, -1)) move_lag(model, j, 1);
    }
    return model;
  }

  /// A smooth input can be foreseen from its own past, and so fits at any lag.
  void doubt_long_lag(int input) {
    ArmaxForm form = best_.form;
    if (form.paths[input].lag <= 2 * kLagRoom || !has_time()) return;
    form.paths[input].lag = 1;
    Armax prompt = fit_armax(data_, form);
    if (score(prompt) < score(best_) + clear_margin()) best_ = std::move(prompt);
  }

  /// A hum or a ramp needs poles that do not die away, and would make a stable plant seem to
  /// integrate. They are not the plant's if the inputs explain as much without them.
  bool try_undriven() {
    const double each_sample = 1.0 / data_.recording.samples();
    for (const Vector& factor : factors_between(best_.a, std::pow(1e-3, each_sample),
                                                std::pow(kClearGrowth, each_sample))) {
      ArmaxForm form = best_.form;
      form.order -= count(factor) - 1;
      form.undriven = polynomial_product(form.undriven, factor);
      if (form.order > 0 && keep_better(best_, refit_armax(data_, form, best_))) return true;
    }
    return false;
  }

  /// A pole at 1 saves a parameter, so it wins unless the data tells the pole from 1.
  void try_integrators() {
    constexpr double kSlow = 0.9;
    const Armax free = best_;
    const double pole = largest_pole(free.a);
    if (pole >= 1 && !is_unstable(free, data_.recording)) best_.variance = INFINITY;
    ArmaxForm form = free.form;
    for (int wanted = 1; pole > kSlow && wanted <= std::min(form.order, 2); ++wanted) {
      form.integrators = wanted;
      keep_better(best_, refit_armax(data_, form, free));
    }
  }

  std::vector<Path> first_;
  int least_lag_ = 0;
  int max_order_;
  ArmaxData data_;
  int samples_;
  Armax best_;
};

}  // namespace

ArmaxData armax_data(const Recording& recording, int output, int reach, Stretch limits) {
  std::vector<Stretch> stretches = recording.stretches;
  for (Stretch& stretch : stretches) stretch.begin += reach;
  stretches = within(stretches, limits);
  // The unknown state at its start would explain most of a shorter one.
  std::erase_if(stretches, [](Stretch stretch) { return stretch.size() < 2 * kMaxArmaxOrder; });
  return {recording, output, stretches};
}

bool is_unstable(const Armax& model, const Recording& recording) {
  return std::pow(largest_pole(model.a), recording.samples()) > kClearGrowth;
}

std::vector<Armax> choose_armax(const Recording& recording, const Feedback& feedback) {
  const std::vector<PathSurvey> surveys = survey_paths(recording, feedback.found);
  std::vector<Armax> models;
  run_in_order(
      recording.outputs, available_threads(),
      [&](int i) {
        const PathSurvey& survey = surveys[i];
        int longest = std::ranges::max(survey.paths, {}, &Path::lag).lag;
        for (const Path& path : survey.later_paths) longest = std::max(longest, path.lag);
        FormSearch search(recording, i, longest);
        return feedback.found ? search.under_feedback(survey, feedback.same_row)
                              : search.in_open_loop(survey);
      },
      [&](int, std::optional<Armax> model) {
        if (model) models.push_back(std::move(*model));
      });
  if (count(models) < recording.outputs) models.clear();
  return models;
}

}  // namespace peddpc::tools
