#include "peddpc/detail/active_set.hpp"

#include "vectors.hpp"

namespace peddpc::detail {
namespace {

constexpr int kMaxRefinements = 2;

}  // namespace

template <class T>
Outcome ActiveSetSolver<T>::solve(const LeastDistanceProblem<T>& problem, const int* guess,
                                  int iteration_limit) {
  problem_ = &problem;
  set_.iterations = 0;
  set_.iteration_limit = iteration_limit;
  set_.tolerance = problem.tolerance;
  set_.moved = false;
  for (int i = 0; i < problem.rows; ++i) set_.states[i] = guess == nullptr ? kIgnored : guess[i];

  centre_magnitude_ = 0;
  copy(problem.centre, padded(problem.dimension), x_);
  if (!evaluate()) return Outcome::not_finite;
  copy(values_, problem.rows, at_centre_);
  centre_magnitude_ = set_.magnitude;
  return start() ? run(kInfinity<T>) : Outcome::infeasible;
}

template <class T>
Outcome ActiveSetSolver<T>::resume(T cutoff) {
  set_.rebind();
  return run(cutoff);
}

template <class T>
Outcome ActiveSetSolver<T>::run(T cutoff) {
  // Each pass but the last moves x, which costs an iteration, or watches more rows.
  for (;;) {
    const Outcome outcome = set_.iterate(cutoff);
    if (outcome != Outcome::optimal && outcome != Outcome::iteration_limit) return outcome;
    const bool moved = set_.moved;
    if (moved && !find_x()) return Outcome::not_finite;
    if (outcome == Outcome::iteration_limit) return outcome;
    if (watch_more()) {
      if (!start()) return Outcome::infeasible;
    } else if (!moved) {
      return Outcome::optimal;
    }
  }
}

template <class T>
bool ActiveSetSolver<T>::start() {
  // Past half of the rows, another round would cost more than the rest of them.
  const LeastDistanceProblem<T>& problem = *problem_;
  int watched = 0;
  for (int i = 0; i < problem.rows; ++i) {
    watched += set_.states[i] != kIgnored && problem.lower[i] != problem.upper[i] ? 1 : 0;
  }
  if (2 * watched > problem.rows) watch_all();
  set_.magnitude = std::max(set_.magnitude, centre_magnitude_);
  return set_.start(problem, at_centre_);
}

/// x from the multipliers. Iterative refinement takes out what that loses with nearly dependent
/// rows.
template <class T>
bool ActiveSetSolver<T>::find_x() {
  copy(problem_->centre, padded(problem_->dimension), x_);
  set_.multipliers(work_);
  set_.moved = false;
  for (int refinements = 0;; ++refinements) {
    problem_->constraints->add_normals(work_, x_);
    if (!evaluate()) return false;
    set_.take_values(values_);
    if (refinements == kMaxRefinements || !set_.refine(work_)) return true;
  }
}

template <class T>
bool ActiveSetSolver<T>::evaluate() {
  problem_->constraints->evaluate(x_, values_);
  T largest = std::sqrt(kEpsilon<T>) * centre_magnitude_;  // For a solution at zero.
  for (int i = 0; i < problem_->rows; ++i) {
    largest = std::max(largest, std::abs(values_[i]) * problem_->scales[i]);
  }
  set_.magnitude = largest;
  return all_finite(values_, problem_->rows);
}

/// Returns false if no ignored row is violated.
template <class T>
bool ActiveSetSolver<T>::watch_more() {
  const int rows = problem_->rows;
  int violated = 0;
  int watched = 0;
  for (int i = 0; i < rows; ++i) {
    const bool ignored = set_.states[i] == kIgnored;
    work_[i] = ignored ? set_.violation(i, values_[i]) : -kInfinity<T>;
    violated += work_[i] > set_.threshold() ? 1 : 0;
    watched += ignored || problem_->lower[i] == problem_->upper[i] ? 0 : 1;
  }
  if (violated == 0) return false;

  // No more than `dimension` of them can be members. Rows that are nearly violated fill the quota.
  const int more = std::max(std::min(violated, problem_->dimension), watched);
  if (2 * (watched + more) > rows) {
    watch_all();
    return true;
  }
  for (int k = 0; k < more; ++k) {
    T* worst = std::max_element(work_, work_ + rows);
    if (*worst == -kInfinity<T>) break;
    set_.states[worst - work_] = kWatched;
    *worst = -kInfinity<T>;
  }
  return true;
}

template <class T>
void ActiveSetSolver<T>::watch_all() {
  for (int i = 0; i < problem_->rows; ++i) {
    const bool bounded = std::isfinite(problem_->lower[i]) || std::isfinite(problem_->upper[i]);
    if (bounded && set_.states[i] == kIgnored) set_.states[i] = kWatched;
  }
}

template <class T>
void ActiveSetSolver<T>::members(int* guess) const {
  for (int i = 0; i < problem_->rows; ++i) {
    guess[i] = is_member(set_.states[i]) ? set_.states[i] : kIgnored;
  }
}

template class ActiveSetSolver<double>;
template class ActiveSetSolver<float>;

}  // namespace peddpc::detail
