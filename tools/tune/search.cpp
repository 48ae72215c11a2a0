#include "tune/search.hpp"

#include <algorithm>
#include <cmath>

#include "control/local_controller.hpp"
#include "io/parallel.hpp"
#include "simulation/dice.hpp"
#include "tune/knobs.hpp"

namespace peddpc::tools {
namespace {

constexpr int kFirstCandidates = 160;
constexpr int kRounds = 10;
constexpr int kCandidates = 28;
constexpr int kTrialsEach = 2;
constexpr int kEvolutionTrials = kFirstCandidates + kRounds * kCandidates * kTrialsEach;
/// Large controllers get fewer rounds, but never fewer than this.
constexpr int kFewestRounds = 3;
constexpr double kMostWork = 700;
constexpr int kElite = 8;
constexpr int kFinalists = 4;
constexpr int kNeighbours = 12;
constexpr int kLastTrials = 12;
/// How far a neighbour's knobs are off: up to about a factor of 2 in a weight and 1.2 in a size.
constexpr double kNeighbourhood = 0.06;

/// Well below this, a lower cost is worth less than a smaller controller.
constexpr double kGoodCost = 0.005;

struct Job {
  Knobs knobs;
  int trial = 0;
};

Knobs mean_of(const std::vector<Knobs>& points) {
  Knobs mean{};
  for (const Knobs& point : points) {
    for (int i = 0; i < count(mean); ++i) mean[i] += point[i] / count(points);
  }
  return mean;
}

class Search {
 public:
  Search(const TuningProblem& problem, int threads, const std::function<void(int)>& progress)
      : problem_(problem), threads_(threads), progress_(progress) {}

  /// The elite of the last round, best first.
  std::vector<Knobs> evolve() {
    Knobs centre;
    centre.fill(0.5);
    std::vector<Knobs> candidates(kFirstCandidates);
    for (Knobs& candidate : candidates) candidate = near(centre, 0.5);
    std::vector<Knobs> elite = best_of(candidates, 1, 0);
    for (int round = 0; round < kRounds; ++round) {
      if (round >= kFewestRounds && work_ > kMostWork) break;
      candidates = elite;
      candidates.resize(kElite / 2);
      while (count(candidates) < kCandidates) candidates.push_back(like(elite));
      elite = best_of(candidates, kTrialsEach, 0);
    }
    done_ = kEvolutionTrials;
    return elite;
  }

  /// Ranks the candidates on the same new trials, each up to `shake` from the candidate itself.
  std::vector<Knobs> best_of(const std::vector<Knobs>& candidates, int trials, double shake) {
    std::vector<Job> jobs;
    for (const Knobs& candidate : candidates) {
      for (int i = 0; i < trials; ++i) jobs.push_back({near(candidate, shake), next_trial_ + i});
    }
    next_trial_ += trials;
    const std::vector<TrialScore> scores = run(jobs, hopeless_);
    std::vector<std::pair<double, Knobs>> ranked;
    for (int c = 0; c < count(candidates); ++c) {
      double squares = 0;
      for (int i = 0; i < trials; ++i) squares += std::pow(scores[c * trials + i].cost, 2);
      const double cost = std::hypot(std::sqrt(squares / trials), kGoodCost);
      ranked.emplace_back(cost * size_handicap(candidates[c]), candidates[c]);
    }
    std::ranges::sort(ranked);
    ranked.resize(std::min(count(ranked), kElite));
    hopeless_ = 1.5 * ranked.back().first;
    std::vector<Knobs> best;
    best.reserve(ranked.size());
    for (const auto& [cost, knobs] : ranked) best.push_back(knobs);
    return best;
  }

  /// Whole new trials, each up to `shake` from the knobs.
  std::vector<TrialScore> examine(const Knobs& knobs, int trials, double shake) {
    std::vector<Job> jobs(trials);
    for (Job& job : jobs) job = {near(knobs, shake), next_trial_++};
    return run(jobs, INFINITY);
  }

  [[nodiscard]] Trial trial(const Job& job) const {
    return make_trial(problem_, config_at(problem_, job.knobs), job.trial);
  }
  [[nodiscard]] int last_trial() const { return next_trial_ - 1; }

 private:
  Knobs near(Knobs knobs, double distance) {
    for (double& knob : knobs) knob = std::clamp(knob + distance * dice_.symmetric(), 0.0, 1.0);
    return knobs;
  }

  /// A random mix of the elite's differences from their mean has their covariance. A little more
  /// keeps the search from closing in too soon.
  Knobs like(const std::vector<Knobs>& elite) {
    const Knobs mean = mean_of(elite);
    Knobs knobs = mean;
    for (const Knobs& member : elite) {
      const double share = dice_.symmetric() * std::sqrt(3.0 / count(elite));
      for (int i = 0; i < count(knobs); ++i) knobs[i] += share * (member[i] - mean[i]);
    }
    return near(knobs, 0.12);
  }

  /// Twice the memory must save 7 % of the cost.
  [[nodiscard]] double size_handicap(const Knobs& knobs) const {
    const auto bytes = static_cast<double>(local_memory_bytes(config_at(problem_, knobs)));
    return std::pow(1.07, std::log2(bytes / 1e4));
  }

  std::vector<TrialScore> run(const std::vector<Job>& jobs, double hopeless) {
    std::vector<TrialScore> scores;
    run_in_order(
        count(jobs), threads_, [&](int i) { return run_trial(problem_, trial(jobs[i]), hopeless); },
        [&](int, const TrialScore& score) {
          scores.push_back(score);
          work_ += score.work;
          progress_(++done_);
        });
    return scores;
  }

  const TuningProblem& problem_;
  int threads_;
  const std::function<void(int)>& progress_;
  Dice dice_{0};
  int next_trial_ = 0;
  int done_ = 0;
  double work_ = 0;
  double hopeless_ = 0.05;
};

}  // namespace

int search_trials() {
  return kEvolutionTrials + (kFinalists + 1) * kNeighbours + kLastTrials;
}

WindowTuning search_tuning(const TuningProblem& problem, int threads,
                           const std::function<void(int)>& progress) {
  Search search(problem, threads, progress);
  std::vector<Knobs> finalists = search.evolve();
  const Knobs centre = mean_of(finalists);
  finalists.resize(kFinalists);
  finalists.back() = centre;
  const Knobs winner = search.best_of(finalists, kNeighbours, kNeighbourhood).front();

  const std::vector<TrialScore> scores = search.examine(winner, kLastTrials, 0);
  WindowTuning tuning{summarise(problem, config_at(problem, winner), scores,
                                search.trial({winner, search.last_trial()}).scenario)};
  for (const TrialScore& score : search.examine(winner, kNeighbours, kNeighbourhood)) {
    ++tuning.neighbours;
    tuning.working_neighbours += static_cast<int>(score.lasting_error() <= tuning.error_limit);
  }
  return tuning;
}

}  // namespace peddpc::tools
