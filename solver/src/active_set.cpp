#include "peddpc/detail/active_set.hpp"

#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// A round on more than one in this many rows is seldom the last, so it takes them all. Float
/// has no products to make that cheap, and holds out longer.
template <class T>
constexpr int kLargeShare = sizeof(T) == sizeof(double) ? 3 : 2;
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
  set_.moved = set_.strict = false;
  set_.trusting = true;
  for (int i = 0; i < problem.rows; ++i) set_.states[i] = guess == nullptr ? kIgnored : guess[i];

  centre_rows_ = 0;
  centre_magnitude_ = set_.magnitude = 0;
  const auto failure = start();
  return confirm(failure ? *failure : run(kInfinity<T>), kInfinity<T>);
}

template <class T>
Outcome ActiveSetSolver<T>::resume(T cutoff) {
  set_.rebind();
  return confirm(run(cutoff), cutoff);
}

/// A failure on the normals' products may be their rounding. The normals then decide, from the
/// working set so far.
template <class T>
Outcome ActiveSetSolver<T>::confirm(Outcome outcome, T cutoff) {
  const bool failed = outcome == Outcome::infeasible || outcome == Outcome::not_finite;
  if (!failed || !set_.tableau().from_products()) return outcome;
  set_.trusting = false;
  set_.magnitude = 0;
  const auto failure = start();
  return failure ? *failure : run(cutoff);
}

template <class T>
Outcome ActiveSetSolver<T>::run(T cutoff) {
  // Each pass but the last at least doubles the watched rows, or is one of a few recounts.
  for (int recounts = 0;;) {
    const Outcome outcome = set_.iterate(cutoff);
    if (outcome != Outcome::optimal && outcome != Outcome::iteration_limit) return outcome;
    bool moved = set_.moved;
    if (moved && !find_x()) return Outcome::not_finite;
    if (set_.tableau().from_products() && !set_.settled()) return Outcome::infeasible;
    if (outcome == Outcome::iteration_limit) return outcome;
    const bool tightened = tighten();
    moved = moved || tightened;
    const T worst = worst_violation();
    // x was only refined as far as the old tolerance asked.
    if (tightened && worst > kAcceptable<T>) set_.moved = true;
    if (worst <= set_.threshold()) return Outcome::optimal;
    if (watch_more()) {
      if (const auto failure = start()) return *failure;
    } else if (!moved || ++recounts > kMaxRecounts) {
      return near_enough(worst);
    }
  }
}

/// Rows that are dependent to within rounding can defeat refinement too.
template <class T>
Outcome ActiveSetSolver<T>::near_enough(T violation) const {
  if (set_.tableau().from_products()) return Outcome::infeasible;  // For the normals to decide.
  return violation > kAcceptable<T> * set_.size() ? Outcome::infeasible : Outcome::optimal;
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
  if (kLargeShare<T> * watched > problem.rows || (watched > 1 && cheap_to_watch()))
    watch_first(problem.rows);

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

template <class T>
bool ActiveSetSolver<T>::cheap_to_watch() const {
  const Gram<T>* gram = problem_->constraints->gram();
  return problem_->in_order || (set_.trusting && gram != nullptr && gram->whole());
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
    if (refinements == kMaxRefinements || set_.settled()) return true;
    set_.refine(work_);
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

/// One large row, or a distant centre, must not excuse the others. Returns whether it did, until
/// now.
template <class T>
bool ActiveSetSolver<T>::tighten() {
  if (!problem_->strict || set_.strict || set_.threshold() <= kAcceptable<T>) return false;
  const auto own_size = [this](int i) {
    return std::max(std::abs(values_[i]) * problem_->scales[i], T{1});
  };
  for (int i = 0; i < problem_->rows; ++i) {
    const T violation = set_.violation(i, values_[i]);
    set_.strict =
        set_.strict || (violation > kAcceptable<T> * own_size(i) && violation <= set_.threshold());
  }
  for (int i = 0; set_.strict && i < problem_->rows; ++i) {
    if (problem_->lower[i] != problem_->upper[i]) problem_->scales[i] /= own_size(i);
  }
  return set_.strict;
}

/// Returns false if no ignored row is violated.
template <class T>
bool ActiveSetSolver<T>::watch_more() {
  const int rows = problem_->rows;

  int violated = 0;
  int watched = 0;
  int end = 0;
  for (int i = 0; i < rows; ++i) {
    const bool ignored = set_.states[i] == kIgnored;
    work_[i] = ignored ? set_.violation(i, values_[i]) : -kInfinity<T>;
    if (work_[i] > set_.threshold()) {
      ++violated;
      end = i + 1;
    }
    watched += ignored || problem_->lower[i] == problem_->upper[i] ? 0 : 1;
  }
  if (violated == 0) return false;
  if (problem_->constraints->triangular()) {
    watch_first(std::min(2 * end + kLanes, rows));
    return true;
  }

  // No more than `dimension` of them can be members. Rows that are nearly violated fill the quota.
  const int more = std::max(std::min(violated, problem_->dimension), watched);
  if (kLargeShare<T> * (watched + more) > rows || cheap_to_watch()) {
    watch_first(rows);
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
void ActiveSetSolver<T>::watch_first(int rows) {
  for (int i = 0; i < rows; ++i) {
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
