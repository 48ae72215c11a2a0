#include "peddpc/detail/dense_qp.hpp"

#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// A solution breaks no row by more than this part of the row's own terms.
template <class T>
constexpr T kFeasible = sizeof(T) == sizeof(double) ? static_cast<T>(1e-7) : static_cast<T>(1e-4);
/// A centre this many times as far out as the solution costs more digits than that leaves room for.
template <class T>
constexpr T kFarCentre = kFeasible<T> / (16 * kEpsilon<T>);
/// Each pass pins the rows that push within this factor of the hardest.
constexpr int kPinnedRange = 64;
constexpr int kMostPasses = 5;

template <class T>
void read_bounds(Span<const T> given, int count, T absent, T* bounds) {
  for (int i = 0; i < count; ++i) bounds[i] = given.size() == 0 ? absent : given[i];
}

}  // namespace

template <class T>
QpResult<T> DenseQp<T>::solve(const QpProblem<T>& problem, const QpOptions& options) {
  QpResult<T> result;
  if (const auto refusal = check_sizes(problem)) {
    result.status = *refusal;
    return result;
  }
  const int variables = problem.gradient.size();
  const int count = variables + problem.rows.rows();
  const bool warm =
      options.warm_start && has_guess_ && variables == problem_.dimension && count == problem_.rows;
  has_guess_ = false;
  problem_.dimension = variables;
  problem_.rows = count;
  problem_.tolerance = 64 * kEpsilon<T>;
  matrix_ = problem.rows;

  // A value that is not finite comes before any other verdict, which it would make meaningless.
  auto refusal = read_constraints(problem);
  if (!all_finite(problem.gradient.data(), variables)) refusal = QpStatus::not_finite;
  if (refusal != QpStatus::not_finite) {
    if (const auto worse = factorise(problem.hessian)) refusal = worse;
  }
  if (refusal) {
    result.status = *refusal;
    return result;
  }

  const int limit = options.iteration_limit > 0 ? options.iteration_limit : 10 * count + 100;
  int iterations = 0;
  set_zero(pinned_, count);
  Outcome outcome = solve_from(problem, warm ? guess_ : nullptr, limit, iterations);
  bool feasible = outcome == Outcome::optimal && settle();
  if (outcome == Outcome::optimal && (!feasible || centre_is_far())) {
    outcome = polish(problem, limit, iterations);
    feasible = outcome == Outcome::optimal && settle();
  }
  switch (outcome) {
    case Outcome::optimal:
      result = solution(problem, feasible ? QpStatus::optimal : QpStatus::inaccurate);
      break;
    case Outcome::iteration_limit: result = solution(problem, QpStatus::iteration_limit); break;
    case Outcome::infeasible: result.status = QpStatus::infeasible; break;
    default: result.status = QpStatus::not_finite; break;
  }
  result.iterations = iterations;
  return result;
}

/// One solve, within what is left of the limit.
template <class T>
Outcome DenseQp<T>::solve_from(const QpProblem<T>& problem, const int* guess, int limit,
                               int& iterations) {
  for (int i = 0; i < problem_.dimension; ++i) problem_.centre[i] = -problem.gradient[i];
  for (int row = 0; row < problem_.rows; ++row) {
    if (pinned_[row] != 0) add_row(row, pinned_[row], problem_.centre);
  }
  transform(problem_.centre);
  const Outcome outcome = solver_.solve(problem_, guess, limit - iterations);
  iterations += solver_.iterations();
  if (outcome != Outcome::optimal && outcome != Outcome::iteration_limit) return outcome;

  solver_.multipliers(multipliers_);
  solver_.members(guess_);
  for (int row = 0; row < problem_.rows; ++row) {
    multipliers_[row] += pinned_[row];
    if (pinned_[row] != 0) guess_[row] = pinned_[row] > 0 ? kAtLower : kAtUpper;
  }
  return outcome;
}

template <class T>
Outcome DenseQp<T>::polish(const QpProblem<T>& problem, int limit, int& iterations) {
  const T usual = problem_.tolerance;
  for (int pass = 0; pass < kMostPasses; ++pass) {
    if (centre_is_far()) pin();
    problem_.tolerance = usual;
    Outcome outcome = solve_from(problem, guess_, limit, iterations);
    if (outcome == Outcome::iteration_limit) return outcome;
    if (outcome != Outcome::optimal || !pins_hold(problem)) {
      // The solve that chose the pins overlooked some rows, under a tolerance that allowed for the
      // centre.
      set_zero(pinned_, problem_.rows);
      read_constraints(problem);
      problem_.tolerance = usual * kEpsilon<T>;
      outcome = solve_from(problem, guess_, limit, iterations);
      if (outcome != Outcome::optimal) break;
    }
    if ((settle() && !centre_is_far()) || pass + 1 == kMostPasses) return outcome;
  }
  // Rounding has defeated that too, so the first answer is the best.
  problem_.tolerance = usual;
  return solve_from(problem, nullptr, limit, iterations);
}

/// Brings x within its simple bounds, and returns whether it then keeps to every row. Any further
/// solve measures each row against its own terms at this x, rather than against the largest of all.
template <class T>
bool DenseQp<T>::settle() {
  const int variables = problem_.dimension;
  const int count = matrix_.rows();
  // An entry of 0 may hold the rounding of the others, or of the centre.
  const T least = std::min(std::max(largest_magnitude(x_, variables), solver_.magnitude()), T{1});
  T* sizes = problem_.scales;
  T* values = values_;
  set_zero(sizes + variables, count);
  set_zero(values, count);
  for (int j = 0; j < variables; ++j) {
    x_[j] = std::clamp(x_[j], problem_.lower[j], problem_.upper[j]);
    sizes[j] = std::max(std::abs(x_[j]), least);
    const T* column = count > 0 ? matrix_.col(j).data() : nullptr;
    for (int i = 0; i < count; ++i) {
      values[i] += column[i] * x_[j];
      sizes[variables + i] += std::abs(column[i]) * sizes[j];
    }
  }
  bool feasible = true;
  for (int row = variables; row < problem_.rows; ++row) {
    const T value = values[row - variables];
    const T violation = std::max(problem_.lower[row] - value, value - problem_.upper[row]);
    feasible = feasible && violation <= kFeasible<T> * sizes[row];
  }
  for (int row = 0; row < problem_.rows; ++row) {
    sizes[row] = sizes[row] < std::numeric_limits<T>::min() ? 1 : 1 / sizes[row];
  }
  return feasible;
}

template <class T>
bool DenseQp<T>::centre_is_far() const {
  const int variables = problem_.dimension;
  return largest_magnitude(problem_.centre, variables) >
         kFarCentre<T> * largest_magnitude(solver_.x(), variables);
}

/// A row's push is the distance in z for which its multiplier accounts.
template <class T>
void DenseQp<T>::pin() {
  const int variables = problem_.dimension;
  T* pushes = values_;
  for (int row = 0; row < problem_.rows; ++row) {
    pushes[row] = 0;
    if (multipliers_[row] == pinned_[row]) continue;
    set_zero(normal_, variables);
    add_row(row, multipliers_[row] - pinned_[row], normal_);
    transform(normal_);
    pushes[row] = largest_magnitude(normal_, variables);
  }
  const T hardest = largest_magnitude(pushes, problem_.rows);
  for (int row = 0; row < problem_.rows; ++row) {
    if (!(pushes[row] * kPinnedRange > hardest)) continue;
    pinned_[row] = multipliers_[row];
    (pinned_[row] > 0 ? problem_.upper : problem_.lower)[row] =
        (pinned_[row] > 0 ? problem_.lower : problem_.upper)[row];
  }
}

/// Whether each pinned inequality still pushes the way that it did.
template <class T>
bool DenseQp<T>::pins_hold(const QpProblem<T>& problem) const {
  const int variables = problem_.dimension;
  const auto equality = [](Span<const T> lower, Span<const T> upper, int i) {
    return lower.size() > 0 && upper.size() > 0 && lower[i] == upper[i];
  };
  for (int row = 0; row < problem_.rows; ++row) {
    const bool free_sign = row < variables
                               ? equality(problem.lower, problem.upper, row)
                               : equality(problem.row_lower, problem.row_upper, row - variables);
    if (!free_sign && pinned_[row] * multipliers_[row] < 0) return false;
  }
  return true;
}

template <class T>
std::optional<QpStatus> DenseQp<T>::check_sizes(const QpProblem<T>& problem) const {
  const int variables = problem.gradient.size();
  const int count = problem.rows.rows();
  const auto fits = [](Span<const T> bounds, int size) {
    return bounds.size() == 0 || bounds.size() == size;
  };
  if (variables < 1 || count < 0 || problem.hessian.rows() != variables ||
      problem.hessian.cols() != variables || (count > 0 && problem.rows.cols() != variables) ||
      !fits(problem.row_lower, count) || !fits(problem.row_upper, count) ||
      !fits(problem.lower, variables) || !fits(problem.upper, variables)) {
    return QpStatus::wrong_size;
  }
  if (variables > max_variables_ || count > max_rows_) return QpStatus::over_capacity;
  return {};
}

template <class T>
std::optional<QpStatus> DenseQp<T>::read_constraints(const QpProblem<T>& problem) {
  const int variables = problem_.dimension;
  const int count = matrix_.rows();
  read_bounds(problem.lower, variables, -kInfinity<T>, problem_.lower);
  read_bounds(problem.upper, variables, kInfinity<T>, problem_.upper);
  read_bounds(problem.row_lower, count, -kInfinity<T>, problem_.lower + variables);
  read_bounds(problem.row_upper, count, kInfinity<T>, problem_.upper + variables);

  // A row's size is the sum of its magnitudes, which also catches what is not finite.
  std::fill_n(problem_.scales, variables, T{1});
  T* sizes = problem_.scales + variables;
  set_zero(sizes, count);
  for (int j = 0; j < variables && count > 0; ++j) {
    const T* column = matrix_.col(j).data();
    for (int i = 0; i < count; ++i) sizes[i] += std::abs(column[i]);
  }

  std::optional<QpStatus> refusal;
  for (int i = 0; i < problem_.rows; ++i) {
    const T low = problem_.lower[i];
    const T high = problem_.upper[i];
    const T size = problem_.scales[i];
    if (std::isnan(low) || std::isnan(high) || !std::isfinite(size)) return QpStatus::not_finite;
    // A row of zeros has no scale of its own. Real problems miss its bound by a rounding error.
    const bool zero_fails = size == 0 && (low > problem_.tolerance || high < -problem_.tolerance);
    if (low > high || low == kInfinity<T> || high == -kInfinity<T> || zero_fails) {
      refusal = QpStatus::infeasible;
    }
    if (size == 0) {
      problem_.lower[i] = -kInfinity<T>;
      problem_.upper[i] = kInfinity<T>;
    }
    problem_.scales[i] = size < std::numeric_limits<T>::min() ? 1 : 1 / size;
  }
  return refusal;
}

/// Column by column, skipping each one's leading zeros: a banded Hessian costs little.
template <class T>
std::optional<QpStatus> DenseQp<T>::factorise(MatrixSpan<const T> hessian) {
  const int variables = problem_.dimension;
  for (int j = 0; j < variables; ++j) {
    if (!all_finite(hessian.col(j).data(), variables)) return QpStatus::not_finite;
  }
  hessian_.clear();
  for (int j = 0; j < variables; ++j) {
    for (int i = 0; i < j; ++i) x_[i] = hessian.col(j)[i] / 2 + hessian.col(i)[j] / 2;
    set_zero(x_ + j, padded(j) - j);
    hessian_.eliminate(x_, first_nonzero(x_, j), j);
    const T diagonal = hessian.col(j)[j];
    const T rounding = static_cast<T>(j + 2) * kEpsilon<T> * std::abs(diagonal);
    if (!(hessian_.append_eliminated(x_, diagonal, rounding) > rounding)) {
      return QpStatus::not_convex;
    }
    roots_[j] = std::sqrt(hessian_.inverse_pivots()[j]);
  }
  return {};
}

/// From a linear function of x to the same function of z.
template <class T>
void DenseQp<T>::transform(T* vector) const {
  const int variables = problem_.dimension;
  set_zero(vector + variables, padded(variables) - variables);
  hessian_.eliminate(vector, first_nonzero(vector, variables), variables);
  multiply(vector, variables, roots_);
}

/// vector ← vector + weight·row, where the simple bounds are the first rows.
template <class T>
void DenseQp<T>::add_row(int row, T weight, T* vector) const {
  const int variables = problem_.dimension;
  if (row < variables) {
    vector[row] += weight;
  } else {
    for (int j = 0; j < variables; ++j) vector[j] += weight * matrix_.col(j)[row - variables];
  }
}

template <class T>
void DenseQp<T>::normals(Span<const int> rows, int first, const Rows<T>& out) {
  for (int k = 0; k < rows.size(); ++k) {
    set_zero(normal_, problem_.dimension);
    add_row(rows[k], 1, normal_);
    transform(normal_);
    for (int i = 0; i < out.count; ++i) out[i][k] = normal_[first + i];
  }
}

template <class T>
void DenseQp<T>::add_normals(T* weights, T* z) {
  set_zero(normal_, problem_.dimension);
  for (int row = 0; row < problem_.rows; ++row) {
    if (weights[row] != 0) add_row(row, weights[row], normal_);
  }
  transform(normal_);
  for (int i = 0; i < problem_.dimension; ++i) z[i] += normal_[i];
}

template <class T>
void DenseQp<T>::evaluate(const T* z, int /*rows*/, T* values) {
  const int variables = problem_.dimension;
  copy(z, padded(variables), x_);
  multiply(x_, variables, roots_);
  hessian_.back_substitute(x_);
  copy(x_, variables, values);
  if (const int count = matrix_.rows(); count > 0) {
    set_zero(values + variables, count);
    add_rows<T>({matrix_.col(0).data(), matrix_.stride(), variables, count}, x_,
                values + variables);
  }
}

template <class T>
QpResult<T> DenseQp<T>::solution(const QpProblem<T>& problem, QpStatus status) {
  const int variables = problem_.dimension;
  // From the problem as given: by way of the centre, a small objective would drown in rounding.
  T* product = normal_;
  set_zero(product, variables);
  add_rows<T>({problem.hessian.col(0).data(), problem.hessian.stride(), variables, variables}, x_,
              product);
  T objective = 0;
  for (int i = 0; i < variables; ++i) objective += x_[i] * (product[i] / 2 + problem.gradient[i]);

  for (int i = 0; i < problem_.rows; ++i) multipliers_[i] = 0 - multipliers_[i];
  has_guess_ = true;
  return {status,
          {x_, variables},
          {multipliers_ + variables, matrix_.rows()},
          {multipliers_, variables},
          objective};
}

template class DenseQp<double>;
template class DenseQp<float>;

}  // namespace peddpc::detail
