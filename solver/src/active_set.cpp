#include "peddpc/detail/active_set.hpp"

#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// A round on more than one in this many rows is seldom the last, so it takes them all.
constexpr int kLargeShare = 3;
constexpr int kMaxRefinements = 2;
/// Returns to the iterations, for watched rows that fresh values show to be violated after all.
constexpr int kMaxRecounts = 3;

/// No solution breaks a bound by more than this, relative to the largest value.
template <class T>
constexpr T kAcceptable = sizeof(T) == sizeof(double) ? static_cast<T>(1e-7) : static_cast<T>(1e-3);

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

  centre_rows_ = 0;
  centre_magnitude_ = set_.magnitude = 0;
  if (const auto failure = start()) return *failure;
  return run(kInfinity<T>);
}

template <class T>
Outcome ActiveSetSolver<T>::resume(T cutoff) {
  set_.rebind();
  return run(cutoff);
}

template <class T>
Outcome ActiveSetSolver<T>::run(T cutoff) {
  // Each pass but the last at least doubles the watched rows, or is one of a few recounts.
  for (int recounts = 0;;) {
    const Outcome outcome = set_.iterate(cutoff);
    if (outcome != Outcome::optimal && outcome != Outcome::iteration_limit) return outcome;
    const bool moved = set_.moved;
    if (moved && !find_x()) return Outcome::not_finite;
    if (outcome == Outcome::iteration_limit) return outcome;
    const T worst = worst_violation();
    if (worst <= set_.threshold()) return Outcome::optimal;
    if (watch_more()) {
      if (const auto failure = start()) return *failure;
    } else if (!moved || ++recounts > kMaxRecounts) {
      // Rows that are dependent to within rounding can defeat refinement too.
      return worst > kAcceptable<T> * set_.magnitude ? Outcome::infeasible : Outcome::optimal;
    }
  }
}

template <class T>
std::optional<Outcome> ActiveSetSolver<T>::start() {
  const LeastDistanceProblem<T>& problem = *problem_;
  int watched = 0;
  int needed = 0;
  for (int i = 0; i < problem.rows; ++i) {
    const bool equality = problem.lower[i] == problem.upper[i];
    if (equality || set_.states[i] != kIgnored) needed = i + 1;
    if (!equality && set_.states[i] != kIgnored) ++watched;
  }
  if (kLargeShare * watched > problem.rows) watch_all();

  // A first round on equalities alone is the usual case, and only their values are needed for it.
  if (needed == 0 || watched > 0) needed = problem.rows;
  if (needed > centre_rows_) {
    copy(problem.centre, padded(problem.dimension), x_);
    if (!evaluate(needed)) return Outcome::not_finite;
    copy(values_, needed, at_centre_);
    centre_rows_ = needed;
    centre_magnitude_ = set_.magnitude;
  }
  set_.magnitude = std::max(set_.magnitude, centre_magnitude_);
  if (!set_.start(problem, at_centre_)) return Outcome::infeasible;
  return {};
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
    if (!evaluate(problem_->rows)) return false;
    set_.take_values(values_);
    if (refinements == kMaxRefinements || !set_.refine(work_)) return true;
  }
}

template <class T>
bool ActiveSetSolver<T>::evaluate(int rows) {
  problem_->constraints->evaluate(x_, rows, values_);
  T largest = std::sqrt(kEpsilon<T>) * centre_magnitude_;  // For a solution at zero.
  for (int i = 0; i < rows; ++i) {
    largest = std::max(largest, std::abs(values_[i]) * problem_->scales[i]);
  }
  set_.magnitude = largest;
  return all_finite(values_, rows);
}

template <class T>
T ActiveSetSolver<T>::worst_violation() const {
  T worst = 0;
  for (int i = 0; i < problem_->rows; ++i) worst = std::max(worst, set_.violation(i, values_[i]));
  return worst;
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
  if (kLargeShare * (watched + more) > rows) {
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
