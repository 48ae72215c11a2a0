#include "peddpc/detail/planning/planner.hpp"

#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// Relative to the plan's size, and above the rounding of a plan from poorly conditioned data.
template <class T>
constexpr T kTolerance = sizeof(T) == sizeof(double) ? static_cast<T>(1e-10) : static_cast<T>(2e-5);

constexpr Status status_of(Outcome outcome) {
  switch (outcome) {
    case Outcome::optimal: return Status::optimal;
    case Outcome::iteration_limit: return Status::iteration_limit;
    case Outcome::not_finite: return Status::numerical_failure;
    default: return Status::infeasible;
  }
}

}  // namespace

template <class T>
void Planner<T>::configure(int iteration_limit) {
  iteration_limit_ = iteration_limit > 0 ? iteration_limit : 4 * sizes_.limited_rows() + 16;
  problem_.tolerance = kTolerance<T>;
  problem_.strict = true;
  std::fill_n(problem_.scales, sizes_.qp_equalities, T{1});
}

template <class T>
void Planner<T>::forget() {
  std::fill_n(guess_, sizes_.qp_rows, kIgnored);
}

template <class T>
void Planner<T>::consider(const Plane<T>& plane, bool is_short, StepReport<T>& report) {
  if (plane.normal == nullptr) return;
  report.constrained = is_short && inputs_.meets(plane);
  report.innovation = plane.innovation;
  report.plane_offset = plane.offset;
  copy(plane.normal, sizes_.inputs, limits_.plane_normal());
}

template <class T>
bool Planner<T>::solve(Constraints<T>& normals, T least_cost, const T* terminal_input,
                       const Plane<T>& plane, StepReport<T>& report) {
  const int first = sizes_.qp_equalities;
  problem_.constraints = &normals;
  limits_.bounds(terminal_input, problem_.lower + first, problem_.upper + first,
                 problem_.scales + first);
  limits_.shift(guess_ + first);
  guess_[sizes_.exclusion_row()] = report.constrained ? kWatched : kIgnored;

  report.status = status_of(solver_.solve(problem_, guess_, iteration_limit_));
  const bool solved = report.status == Status::optimal || report.status == Status::iteration_limit;
  if (solved) {
    accept(report);
  } else {
    forget();
  }
  // If the best input keeps its distance anyway, it is also the best of both branches.
  if (report.status == Status::optimal && report.constrained) {
    const T distance = solver_.values()[sizes_.exclusion_row()] + plane.offset;
    if (std::abs(distance) < plane.margin) report.status = branch(plane, distance, report);
  }
  report.iterations = solver_.iterations();
  if (solved) report.cost = std::max(least_cost + report.cost, T{0});
  return solved && report.status != Status::numerical_failure;
}

template <class T>
void Planner<T>::take_centre(const T* first_input, T cost, StepReport<T>& report) {
  forget();
  set_zero(x_, sizes_.qp_dimension);
  copy(first_input, sizes_.inputs, first_);
  report.status = Status::optimal;
  report.cost = cost;
}

/// Goes on into the nearer half-space and then the other, which must be strictly cheaper to win and
/// stops as soon as it cannot be. From exactly on the plane, above is the nearer.
template <class T>
Status Planner<T>::branch(const Plane<T>& plane, T distance, StepReport<T>& report) {
  const int row = sizes_.exclusion_row();
  const Interval<T> reach = inputs_.range(plane);
  T best = kInfinity<T>;
  for (const bool above : {distance >= 0, distance < 0}) {
    if ((above ? reach.max : -reach.min) < plane.margin) continue;
    problem_.lower[row] = above ? plane.margin - plane.offset : -kInfinity<T>;
    problem_.upper[row] = above ? kInfinity<T> : -plane.margin - plane.offset;
    const Outcome outcome = solver_.resume(best);
    if (outcome == Outcome::optimal) {
      best = solver_.cost();
      report.branch = above ? Branch::above : Branch::below;
      accept(report);
    } else if (outcome == Outcome::iteration_limit || outcome == Outcome::not_finite) {
      return status_of(outcome);
    }
  }
  return report.branch == Branch::none ? Status::unexcited : Status::optimal;
}

template <class T>
void Planner<T>::accept(StepReport<T>& report) {
  solver_.members(guess_);
  copy(solver_.x(), sizes_.qp_dimension, x_);
  copy(solver_.values() + sizes_.exclusion_row() + 1, sizes_.outputs, first_ + sizes_.inputs);
  for (int i = 0; i < sizes_.inputs; ++i) {  // An input on its bound is exactly on it.
    const int row = sizes_.qp_equalities + i;
    const T* exact = guess_[row] == kAtLower ? problem_.lower : problem_.upper;
    first_[i] = (guess_[row] == kIgnored ? solver_.values() : exact)[row];
  }
  report.cost = solver_.cost();
}

template class Planner<double>;
template class Planner<float>;

}  // namespace peddpc::detail
