#include "peddpc/detail/planner.hpp"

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
  iteration_limit_ = iteration_limit > 0 ? iteration_limit : 4 * sizes_.limited_rows + 16;
  this->dimension = sizes_.qp_dimension;
  this->rows = sizes_.qp_rows;
  this->tolerance = kTolerance<T>;
}

template <class T>
void Planner<T>::forget() {
  set_zero(guess_, this->rows);
}

template <class T>
void Planner<T>::solve(const T* terminal_input, const Plane<T>* plane, StepReport<T>& report) {
  const int first = sizes_.qp_equalities;
  const int exclusion = this->rows - 1;
  plane_ = plane;
  least_cost_ = factor_.prepare(this->centre);
  copy(formulation_.targets(), first, this->lower);
  copy(formulation_.targets(), first, this->upper);
  limits_.bounds(terminal_input, this->lower + first, this->upper + first, this->scales + first);
  limits_.shift(guess_ + first);
  this->scales[exclusion] = this->scales[first];
  this->lower[exclusion] = -kInfinity<T>;
  this->upper[exclusion] = kInfinity<T>;

  // If the best input keeps its distance anyway, it is also the best of both branches.
  report.status = status_of(solver_.solve(*this, guess_, iteration_limit_));
  if (report.status == Status::optimal || report.status == Status::iteration_limit) {
    accept(report);
  } else {
    forget();
  }
  if (report.status == Status::optimal && plane != nullptr &&
      std::abs(distance_from_plane(plan_)) < plane->margin) {
    report.status = branch(report);
  }
  report.iterations = solver_.iterations();
}

/// Goes on into the nearer half-space and then the other, which must be strictly cheaper to win and
/// stops as soon as it cannot be. From exactly on the plane, above is the nearer.
template <class T>
Status Planner<T>::branch(StepReport<T>& report) {
  const int row = this->rows - 1;
  const T margin = plane_->margin;
  const Interval<T> reach = inputs_.range(*plane_);
  const bool above_first = distance_from_plane(plan_) >= 0;
  T best = kInfinity<T>;
  for (const bool above : {above_first, !above_first}) {
    if ((above ? reach.max : -reach.min) < margin) continue;
    this->lower[row] = above ? margin : -kInfinity<T>;
    this->upper[row] = above ? kInfinity<T> : -margin;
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
  copy(trial_, sizes_.planned_rows, plan_);
  copy(solver_.x(), this->dimension, x_);
  solver_.sides(guess_);
  report.cost = std::max(least_cost_ + solver_.cost(), T{0});
}

template <class T>
T Planner<T>::distance_from_plane(const T* plan) const {
  T distance = plane_->offset;
  for (int i = 0; i < sizes_.inputs; ++i) distance += plane_->normal[i] * plan[i];
  return distance;
}

template <class T>
T Planner<T>::normal(int row, T* normal) {
  if (row < sizes_.qp_equalities) {
    factor_.equality_normal(row, normal);
    return 0;
  }
  T offset = 0;
  if (row < this->rows - 1) {
    limits_.row(row - sizes_.qp_equalities, on_plan_);
  } else {
    set_zero(on_plan_, sizes_.planned_rows);
    copy(plane_->normal, sizes_.inputs, on_plan_);
    offset = plane_->offset;
  }
  offset += formulation_.pull_back(on_plan_, distances_);
  return offset + factor_.pull_back(distances_, normal);
}

template <class T>
T Planner<T>::evaluate(const T* x, T* values) {
  factor_.distances(x, distances_);
  formulation_.plan(distances_, trial_);
  copy(this->lower, sizes_.qp_equalities, values);  // They are never out of the working set.
  limits_.values(trial_, values + sizes_.qp_equalities);
  values[this->rows - 1] = plane_ == nullptr ? 0 : distance_from_plane(trial_);
  T magnitude = 0;
  for (int row = sizes_.qp_equalities; row < this->rows - 1; ++row) {
    magnitude = std::max(magnitude, std::abs(values[row]) * this->scales[row]);
  }
  return magnitude;
}

template <class T>
void Planner<T>::trajectory(MatrixSpan<T> inputs, MatrixSpan<T> outputs) {
  formulation_.trajectory(plan_, factor_.column(x_), inputs, outputs);
}

template class Planner<double>;
template class Planner<float>;

}  // namespace peddpc::detail
