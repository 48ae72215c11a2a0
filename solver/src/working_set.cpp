#include "peddpc/detail/working_set.hpp"

#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// The widest that a tolerance gets.
template <class T>
constexpr T kLoose = sizeof(T) == sizeof(double) ? static_cast<T>(1e-9) : static_cast<T>(1e-4);

/// With more wrong members than this and half of all, starting cold is quicker than mending.
constexpr int kFewWrong = 8;
/// Beyond this many members, up to kBatch rows may come in together.
constexpr int kManyMembers = 32;
constexpr int kBatch = 24;

}  // namespace

template <class T>
bool WorkingSet<T>::start(const LeastDistanceProblem<T>& problem, const T* values) {
  problem_ = &problem;
  int count = 0;
  const auto watch = [&](const auto& wanted) {
    for (int i = 0; i < problem.rows; ++i) {
      if (wanted(problem.lower[i] == problem.upper[i], states[i])) tableau_.rows()[count++] = i;
    }
    return count;
  };
  const int equalities = watch([](bool equality, int) { return equality; });
  const int guesses = watch([](bool equality, int state) { return !equality && is_member(state); });
  watch([](bool equality, int state) { return !equality && state >= kWatched; });
  tableau_.load(*problem.constraints, problem.dimension, count, trusting);
  take_values(values);

  for (int column = 0; column < equalities; ++column) {
    states[row(column)] = kAtLower;
    if (!guess(column)) return false;
  }
  equalities_ = tableau_.members();
  for (int column = equalities; column < guesses; ++column) guess(column);
  moved = moved || count > 0;
  return true;
}

/// Adds a row whatever the sign of its multiplier. Returns false if the members contradict it.
template <class T>
bool WorkingSet<T>::guess(int column) {
  const int side = states[row(column)];
  states[row(column)] = kWatched;
  if (!std::isfinite(bound(column, side))) return true;
  const T length = tableau_.select(column);
  if (tableau_.independent()) {
    add(side, length, 0);
    return true;
  }
  tableau_.dependence(work_);
  return implied(kAtLower) && implied(kAtUpper);
}

template <class T>
void WorkingSet<T>::rebind() {
  for (int member = tableau_.members() - 1; member >= 0; --member) {
    int& side = states[row(member)];
    if (std::isfinite(bound(member, side))) continue;
    side = -side;
    lengths_[member] = -lengths_[member];
    if (!std::isfinite(bound(member, side))) drop(member);
  }
  release_implied();
  for (int member = 0; member < tableau_.members(); ++member) {
    tableau_.hold(member, bound(member, states[row(member)]));
  }
  moved = true;
}

template <class T>
Outcome WorkingSet<T>::iterate(T cutoff) {
  if (!drop_wrong_signs()) return Outcome::iteration_limit;
  for (;;) {  // Each pass spends an iteration.
    const T cost_before = cost();
    const int members_before = tableau_.members();
    if (!std::isfinite(cost_before)) return Outcome::not_finite;
    if (cost_before >= cutoff) return Outcome::cut_off;
    const int column = most_violated();
    if (column < 0) return Outcome::optimal;
    if (!spend_iteration()) return Outcome::iteration_limit;
    if (const auto failure = take_in(column)) return *failure;
    if (tableau_.members() > members_before && !take_in_more()) return Outcome::iteration_limit;
    if (tableau_.members() > members_before || cost() > cost_before) continue;
    if (tableau_.from_products()) return Outcome::infeasible;  // For the normals to decide.
    relax();
  }
}

/// The column of the earliest, or −1.
template <class T>
int WorkingSet<T>::first_violated() const {
  int first = -1;
  int end = problem_->rows;
  const T least = threshold();
  for (int column = tableau_.members(); column < tableau_.columns(); ++column) {
    const int i = row(column);
    if (i < end && states[i] == kWatched && violation(i, tableau_.values()[column]) > least) {
      first = column;
      end = i;
    }
  }
  return first;
}

template <class T>
int WorkingSet<T>::most_violated() {
  if (problem_->in_order) return first_violated();
  int worst = -1;
  T most = 0;
  T largest = magnitude;
  for (int column = tableau_.members(); column < tableau_.columns(); ++column) {
    const int i = row(column);
    const T value = tableau_.values()[column];
    largest = std::max(largest, std::abs(value) * problem_->scales[i]);
    if (const T excess = violation(i, value); excess > most && states[i] == kWatched) {
      most = excess;
      worst = column;
    }
  }
  magnitude = largest;
  return most > threshold() ? worst : -1;
}

/// Brings a violated row to its bound, and drops the members whose multipliers vanish on the way.
template <class T>
std::optional<Outcome> WorkingSet<T>::take_in(int column) {
  const int side = violated_side(column);
  const T length = tableau_.select(column);
  T multiplier = 0;
  // A row in the members' span cannot move x. It takes over their multipliers until one can go.
  for (bool first = true; !tableau_.independent(); first = false) {
    const int members = tableau_.members();
    tableau_.dependence(work_);
    if (first && implied(side)) {
      states[row(members)] = kImplied;
      return {};
    }
    T noise = 0;
    for (int i = 0; i < members; ++i) noise = std::max(noise, std::abs(work_[i] * lengths_[i]));
    noise = 1024 * kEpsilon<T> * std::max(noise, length);

    int blocking = -1;
    T step = kInfinity<T>;
    for (int i = 0; i < members; ++i) {
      const T rate = static_cast<T>(side) * work_[i] * lengths_[i];
      const T room = std::max(multipliers_[i] * lengths_[i], T{0});
      if (rate > noise && room < step * rate) {
        step = room / rate;
        blocking = i;
      }
    }
    if (blocking < 0) return Outcome::infeasible;
    if (!spend_iteration()) return Outcome::iteration_limit;
    step *= static_cast<T>(side);
    for (int i = 0; i < members; ++i) multipliers_[i] -= step * work_[i];
    multiplier += step;
    drop(blocking);
    tableau_.select(members);
  }
  add(side, length, multiplier);
  if (!follow_multipliers()) return Outcome::iteration_limit;
  return {};
}

/// Where no member had to go for the last row, none is likely to for the next few. They come in
/// together and share the search for the multipliers, which is most of the work with many members
/// and the normals' products. Returns false at the iteration limit.
template <class T>
bool WorkingSet<T>::take_in_more() {
  const int members = tableau_.members();
  if (!problem_->in_order && (!tableau_.from_products() || members <= kManyMembers)) return true;
  while (tableau_.members() < members + kBatch) {
    const int column = most_violated();
    if (column < 0) break;
    const int side = violated_side(column);
    const T length = tableau_.select(column);
    if (!tableau_.independent() || !spend_iteration()) break;
    add(side, length, 0);
  }
  return tableau_.members() == members || follow_multipliers();
}

template <class T>
int WorkingSet<T>::violated_side(int column) const {
  return tableau_.values()[column] < problem_->lower[row(column)] ? kAtLower : kAtUpper;
}

/// Moves the multipliers in a straight line to those of the working set. A member whose multiplier
/// would change sign leaves there, and the line turns. Returns false at the iteration limit.
template <class T>
bool WorkingSet<T>::follow_multipliers() {
  for (;;) {  // Each pass drops a member.
    const int members = tableau_.members();
    const T noise = multiplier_noise();
    tableau_.multipliers(work_);
    int blocking = -1;
    T step = 1;
    for (int i = 0; i < members; ++i) {
      const T to = work_[i] * lengths_[i];
      if (to >= -noise) continue;
      const T from = std::max(multipliers_[i] * lengths_[i], T{0});
      if (from <= step * (from - to)) {
        step = from / (from - to);
        blocking = i;
      }
    }
    if (blocking < 0 || !spend_iteration()) {
      std::swap(work_, multipliers_);
      return blocking < 0;
    }
    for (int i = 0; i < members; ++i) multipliers_[i] += step * (work_[i] - multipliers_[i]);
    drop(blocking);
  }
}

/// Makes a guessed working set a valid start, by dropping the member with the worst multiplier
/// until all have the right sign. Returns false at the iteration limit.
template <class T>
bool WorkingSet<T>::drop_wrong_signs() {
  for (;;) {  // Each pass drops a member.
    const T noise = multiplier_noise();
    tableau_.multipliers(multipliers_);
    int worst = -1;
    int wrong = 0;
    T least = 0;
    for (int i = 0; i < tableau_.members(); ++i) {
      const T multiplier = multipliers_[i] * lengths_[i];
      if (!(multiplier < -noise)) continue;
      ++wrong;
      if (multiplier < least) {
        least = multiplier;
        worst = i;
      }
    }
    if (wrong == 0) return true;
    if (!spend_iteration()) return false;
    if (wrong > kFewWrong + (tableau_.members() - equalities_) / 2) {
      for (int i = equalities_; i < tableau_.members(); ++i) states[row(i)] = kWatched;
      tableau_.truncate(equalities_);
      release_implied();
      moved = true;
    } else {
      drop(worst);
    }
  }
}

/// The selected column becomes a member.
template <class T>
void WorkingSet<T>::add(int side, T length, T multiplier) {
  const int member = tableau_.members();
  const int i = row(member);
  tableau_.add();
  tableau_.hold(member, bound(member, side));
  states[i] = side;
  lengths_[member] = problem_->lower[i] == problem_->upper[i] ? 0 : static_cast<T>(side) * length;
  multipliers_[member] = multiplier;
  moved = true;
}

template <class T>
void WorkingSet<T>::drop(int member) {
  states[row(member)] = kWatched;
  tableau_.remove(member);
  release_implied();
  const int later = tableau_.members() - member;
  copy(lengths_ + member + 1, later, lengths_ + member);
  copy(multipliers_ + member + 1, later, multipliers_ + member);
  moved = true;
}

template <class T>
void WorkingSet<T>::release_implied() {
  for (int column = tableau_.members(); column < tableau_.columns(); ++column) {
    states[row(column)] = std::min(states[row(column)], kWatched);
  }
}

template <class T>
void WorkingSet<T>::take_values(const T* values) {
  for (int column = 0; column < tableau_.columns(); ++column) {
    tableau_.values()[column] = values[row(column)];
  }
  release_implied();
}

template <class T>
bool WorkingSet<T>::settled() const {
  for (int i = 0; i < tableau_.members(); ++i) {
    const T residual = bound(i, states[row(i)]) - tableau_.values()[i];
    if (std::abs(residual) * problem_->scales[row(i)] > threshold()) return false;
  }
  return true;
}

template <class T>
void WorkingSet<T>::refine(T* weights) {
  for (int i = 0; i < tableau_.members(); ++i)
    work_[i] = tableau_.hold(i, bound(i, states[row(i)]));
  tableau_.unmix(work_);
  scatter(work_, weights);
}

/// Whether the selected column, which depends on the members with the weights in work_, would be
/// within its bound if they were exactly on theirs.
template <class T>
bool WorkingSet<T>::implied(int side) const {
  const int selected = tableau_.members();
  T value = tableau_.values()[selected];
  T noise = std::min(256 * tolerance, kLoose<T>) / problem_->scales[row(selected)];
  for (int i = 0; i < selected; ++i) {
    value += work_[i] * (bound(i, states[row(i)]) - tableau_.values()[i]);
    noise += 16 * kEpsilon<T> * std::abs(work_[i]) / problem_->scales[row(i)];
  }
  return static_cast<T>(side) * (bound(selected, side) - value) <= noise * size();
}

template <class T>
void WorkingSet<T>::multipliers(T* multipliers) const {
  tableau_.multipliers(work_);
  scatter(work_, multipliers);
}

template <class T>
void WorkingSet<T>::scatter(const T* by_member, T* by_row) const {
  set_zero(by_row, padded(problem_->rows));
  for (int i = 0; i < tableau_.members(); ++i) by_row[row(i)] = by_member[i];
}

template <class T>
T WorkingSet<T>::violation(int row, T value) const {
  return std::max(problem_->lower[row] - value, value - problem_->upper[row]) *
         problem_->scales[row];
}

template <class T>
void WorkingSet<T>::relax() {
  tolerance = std::max(tolerance, std::min(4 * tolerance, kLoose<T>));
}

template <class T>
bool WorkingSet<T>::spend_iteration() {
  if (iterations >= iteration_limit) return false;
  ++iterations;
  return true;
}

template <class T>
T WorkingSet<T>::bound(int column, int side) const {
  return (side == kAtLower ? problem_->lower : problem_->upper)[row(column)];
}

template <class T>
T WorkingSet<T>::multiplier_noise() const {
  return 16 * kEpsilon<T> * std::sqrt(cost());
}

template class WorkingSet<double>;
template class WorkingSet<float>;

}  // namespace peddpc::detail
