#include "peddpc/detail/active_set.hpp"

#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// A side of its own, for a row that the members hold in place without being one of them.
constexpr int kImplied = 2;
constexpr int kMaxRefinements = 2;

}  // namespace

template <class T>
Outcome ActiveSetSolver<T>::solve(LeastDistanceProblem<T>& problem, const int* guess,
                                  int iteration_limit) {
  problem_ = &problem;
  iterations_ = 0;
  iteration_limit_ = iteration_limit;
  set_.clear(problem.dimension);
  set_zero(sides_, problem.rows);
  find_x();

  for (int row = 0; row < problem.rows; ++row) {
    if (problem.lower[row] == problem.upper[row] && !guess_row(row, kAtLower)) {
      return all_finite(x_, problem.dimension) ? Outcome::infeasible : Outcome::not_finite;
    }
  }
  for (int row = 0; guess != nullptr && row < problem.rows; ++row) {
    if (guess[row] != kInactive && problem.lower[row] != problem.upper[row] &&
        std::isfinite(bound(row, guess[row]))) {
      guess_row(row, guess[row]);
    }
  }
  return iterate(kInfinity<T>);
}

template <class T>
Outcome ActiveSetSolver<T>::resume(T cutoff) {
  for (int member = set_.size() - 1; member >= 0; --member) {
    const int row = members_[member];
    if (!std::isfinite(bound(row, sides_[row]))) sides_[row] = -sides_[row];
    if (!std::isfinite(bound(row, sides_[row]))) drop(member);
  }
  std::replace(sides_, sides_ + problem_->rows, kImplied, kInactive);
  for (int member = 0; member < set_.size(); ++member) {
    const T target = bound(members_[member], sides_[members_[member]]);
    work_[member] = (target - bounds_[member]) * inverse_lengths_[member];
    bounds_[member] = target;
  }
  set_.change_gaps(work_, x_);
  find_x();
  return iterate(cutoff);
}

template <class T>
Outcome ActiveSetSolver<T>::iterate(T cutoff) {
  bool dual_feasible = drop_wrong_signs();
  T tolerance = problem_->tolerance;
  int refinements = 0;
  // Each pass refines or spends an iteration, and both are limited.
  for (;;) {
    const T cost_before = cost();
    if (!std::isfinite(cost_before)) return Outcome::not_finite;
    if (dual_feasible && cost_before >= cutoff) return Outcome::cut_off;

    const T threshold = tolerance * problem_->evaluate(x_, values_);
    if (!std::isfinite(threshold) || !all_finite(values_, problem_->rows)) {
      return Outcome::not_finite;
    }
    if (!dual_feasible) return Outcome::iteration_limit;

    const int row = most_violated(threshold);
    if (row < 0) {
      if (refinements++ < kMaxRefinements && refine(threshold)) continue;
      return Outcome::optimal;
    }
    if (iterations_ >= iteration_limit_) return Outcome::iteration_limit;

    const int size_before = set_.size();
    const auto failure = take_in(row, values_[row] < problem_->lower[row] ? kAtLower : kAtUpper);
    if (failure == Outcome::infeasible) return Outcome::infeasible;
    dual_feasible = !failure;

    // Rows that trade places at no cost are chasing rounding, and would cycle.
    if (set_.size() <= size_before && cost() <= cost_before) {
      tolerance = std::max(tolerance, std::min(4 * tolerance, std::sqrt(kEpsilon<T>) / 4));
    }
  }
}

/// Adds a row whatever the sign of its multiplier. Returns false if the members contradict it.
template <class T>
bool ActiveSetSolver<T>::guess_row(int row, int side) {
  Candidate candidate = fetch(row, side);
  const T gap = (bound(row, side) - candidate.offset) * candidate.inverse_length -
                dot(normal_, x_, problem_->dimension);
  if (set_.orthogonalise(normal_)) {
    add(candidate, gap, 0);
    return true;
  }
  set_.dependence(work_);
  candidate.side = gap > 0 ? kAtLower : kAtUpper;
  return implied(candidate);
}

/// Brings a violated row to its bound, and drops the members whose multipliers vanish on the way.
template <class T>
std::optional<Outcome> ActiveSetSolver<T>::take_in(int row, int side) {
  ++iterations_;
  Candidate candidate = fetch(row, side);
  T multiplier = 0;
  bool dropped = false;
  // A row in the members' span cannot move x. It takes over their multipliers until one can go.
  while (!set_.orthogonalise(normal_)) {
    set_.dependence(work_);
    if (!dropped && implied(candidate)) {
      sides_[row] = kImplied;
      return {};
    }
    scale(work_, set_.size(), static_cast<T>(-side));
    const T noise = 1024 * kEpsilon<T> * largest_magnitude(work_, set_.size());
    const auto [member, step] = first_to_vanish(work_, noise);
    if (member < 0) return Outcome::infeasible;
    if (iterations_ >= iteration_limit_) {
      find_x();
      return Outcome::iteration_limit;
    }
    ++iterations_;
    for (int i = 0; i < set_.size(); ++i) multipliers_[i] += step * work_[i];
    multiplier += step * static_cast<T>(side);
    drop(member);
    dropped = true;
    candidate = fetch(row, side);
  }

  T value = values_[row];
  if (dropped) {
    find_x();
    problem_->evaluate(x_, values_);
    value = values_[row];
  }
  add(candidate, (bound(row, side) - value) * candidate.inverse_length, multiplier);
  if (!follow_multipliers()) return Outcome::iteration_limit;
  return {};
}

/// Moves the multipliers in a straight line to those of the working set. A member whose multiplier
/// would change sign leaves there, and the line turns. Returns false at the iteration limit.
template <class T>
bool ActiveSetSolver<T>::follow_multipliers() {
  const int size_before = set_.size();
  bool arrived = false;
  for (;;) {  // Each pass drops a member.
    set_.multipliers(work_);
    const T noise = multiplier_noise();
    Blocking blocking{-1, 1};
    for (int i = 0; i < set_.size(); ++i) {
      const T from = std::max(sign(i) * multipliers_[i], T{0});
      const T to = sign(i) * work_[i];
      if (to < -noise && from <= blocking.step * (from - to)) blocking = {i, from / (from - to)};
    }
    arrived = blocking.member < 0;
    if (arrived || iterations_ >= iteration_limit_) break;
    ++iterations_;
    for (int i = 0; i < set_.size(); ++i) {
      multipliers_[i] += blocking.step * (work_[i] - multipliers_[i]);
    }
    drop(blocking.member);
  }
  copy(work_, set_.size(), multipliers_);
  if (set_.size() < size_before) find_x();
  return arrived;
}

/// Makes a guessed working set a valid start, by dropping the member with the worst multiplier
/// until all have the right sign. Returns false at the iteration limit.
template <class T>
bool ActiveSetSolver<T>::drop_wrong_signs() {
  const int size_before = set_.size();
  int worst = -1;
  for (;;) {  // Each pass drops a member.
    set_.multipliers(multipliers_);
    T least = -multiplier_noise();
    worst = -1;
    for (int i = 0; i < set_.size(); ++i) {
      if (sign(i) * multipliers_[i] < least) {
        least = sign(i) * multipliers_[i];
        worst = i;
      }
    }
    if (worst < 0 || iterations_ >= iteration_limit_) break;
    ++iterations_;
    drop(worst);
  }
  if (set_.size() < size_before) find_x();
  return worst < 0;
}

/// One step of iterative refinement, if rounding has taken a member off its bound.
template <class T>
bool ActiveSetSolver<T>::refine(T threshold) {
  bool needed = false;
  for (int member = 0; member < set_.size(); ++member) {
    const int row = members_[member];
    const T residual = bounds_[member] - values_[row];
    needed = needed || std::abs(residual) * problem_->scales[row] > threshold;
    work_[member] = residual * inverse_lengths_[member];
  }
  if (needed) set_.change_gaps(work_, x_);
  return needed;
}

template <class T>
typename ActiveSetSolver<T>::Candidate ActiveSetSolver<T>::fetch(int row, int side) {
  const T offset = problem_->normal(row, normal_);
  const T length = std::sqrt(dot(normal_, normal_, problem_->dimension));
  const T inverse_length = length > 0 ? 1 / length : 1;
  scale(normal_, problem_->dimension, inverse_length);
  return {row, side, offset, inverse_length};
}

template <class T>
void ActiveSetSolver<T>::add(const Candidate& candidate, T gap, T multiplier) {
  const int member = set_.size();
  set_.add(normal_, gap, x_);
  sides_[candidate.row] = candidate.side;
  members_[member] = candidate.row;
  bounds_[member] = bound(candidate.row, candidate.side);
  offsets_[member] = candidate.offset;
  inverse_lengths_[member] = candidate.inverse_length;
  multipliers_[member] = multiplier;
}

template <class T>
void ActiveSetSolver<T>::drop(int member) {
  sides_[members_[member]] = kInactive;
  std::replace(sides_, sides_ + problem_->rows, kImplied, kInactive);
  set_.remove(member);
  const int later = set_.size() - member;
  copy(members_ + member + 1, later, members_ + member);
  for (T* array : {bounds_, offsets_, inverse_lengths_, multipliers_}) {
    copy(array + member + 1, later, array + member);
  }
}

template <class T>
void ActiveSetSolver<T>::find_x() {
  copy(problem_->centre, padded(problem_->dimension), x_);
  set_.add_step(x_);
}

template <class T>
int ActiveSetSolver<T>::most_violated(T threshold) const {
  const LeastDistanceProblem<T>& problem = *problem_;
  int worst = -1;
  for (int row = 0; row < problem.rows; ++row) {
    const T excess = std::max(problem.lower[row] - values_[row], values_[row] - problem.upper[row]);
    const T violation = excess * problem.scales[row];
    if (violation > threshold && sides_[row] == kInactive) {
      threshold = violation;
      worst = row;
    }
  }
  return worst;
}

/// Whether the members' bounds alone keep a dependent row, whose weights are in work_, within its
/// own. Judging by the bounds leaves out the rounding in x.
template <class T>
bool ActiveSetSolver<T>::implied(const Candidate& candidate) const {
  const T target =
      (bound(candidate.row, candidate.side) - candidate.offset) * candidate.inverse_length;
  T reached = 0;
  T terms = std::abs(target);
  T levels = 0;
  for (int i = 0; i < set_.size(); ++i) {
    const T level = (bounds_[i] - offsets_[i]) * inverse_lengths_[i];
    reached += work_[i] * level;
    terms += std::abs(work_[i] * level);
    levels += std::abs(level);
  }
  const T noise = std::sqrt(kEpsilon<T>) / 16 * terms +
                  64 * kEpsilon<T> * largest_magnitude(work_, set_.size()) * levels;
  return static_cast<T>(candidate.side) * (target - reached) <= noise;
}

template <class T>
typename ActiveSetSolver<T>::Blocking ActiveSetSolver<T>::first_to_vanish(const T* direction,
                                                                          T threshold) const {
  Blocking blocking{-1, kInfinity<T>};
  for (int i = 0; i < set_.size(); ++i) {
    const T rate = -sign(i) * direction[i];
    if (rate <= threshold) continue;
    const T step = std::max(sign(i) * multipliers_[i], T{0}) / rate;
    if (step < blocking.step) blocking = {i, step};
  }
  return blocking;
}

template <class T>
T ActiveSetSolver<T>::bound(int row, int side) const {
  return side == kAtLower ? problem_->lower[row] : problem_->upper[row];
}

/// The sign that a member's multiplier must have, or 0 for an equality.
template <class T>
T ActiveSetSolver<T>::sign(int member) const {
  const int row = members_[member];
  return problem_->lower[row] == problem_->upper[row] ? 0 : static_cast<T>(sides_[row]);
}

template <class T>
T ActiveSetSolver<T>::multiplier_noise() const {
  return 16 * kEpsilon<T> * std::sqrt(cost());
}

template <class T>
void ActiveSetSolver<T>::sides(int* sides) const {
  std::replace_copy(sides_, sides_ + problem_->rows, sides, kImplied, kInactive);
}

template <class T>
void ActiveSetSolver<T>::multipliers(T* multipliers) const {
  set_zero(multipliers, problem_->rows);
  for (int i = 0; i < set_.size(); ++i) {
    if (sign(i) * multipliers_[i] >= 0) {
      multipliers[members_[i]] = multipliers_[i] * inverse_lengths_[i];
    }
  }
}

template class ActiveSetSolver<double>;
template class ActiveSetSolver<float>;

}  // namespace peddpc::detail
