#include "identify/armax.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "identify/filter.hpp"
#include "identify/regression.hpp"
#include "plant/transfer_function.hpp"

namespace peddpc::tools {
namespace {

int numerator_terms(const ArmaxForm& form, const Path& path) {
  return form.order + (path.lag == 0 ? 1 : 0);
}

int noise_order(const ArmaxForm& form) {
  return form.order + count(form.noise_poles()) - 1;
}

/// Signals divided by one C, as columns over the stretches. What the unknown state at the start of
/// each stretch could explain is taken out of them.
class Whitener {
 public:
  Whitener(const ArmaxData& data, Vector c) : data_(data), c_(std::move(c)) {
    for (const Stretch& stretch : data.stretches) {
      Regressors& start = starts_.emplace_back();
      for (int i = 0; i + 1 < count(c_); ++i) {
        Vector pulse(stretch.size());
        pulse[i] = 1;
        start.add(filtered(std::move(pulse), c_));
      }
    }
  }

  /// `terms` columns of weights·signal / C, delayed by `lag` samples and by one more for each next.
  /// One pass of the filter serves them all, as they differ from their own only by a start.
  [[nodiscard]] Matrix columns(const Vector& signal, const Vector& weights, int lag,
                               int terms) const {
    Matrix columns(terms);
    for (int s = 0; s < count(starts_); ++s) {
      const Stretch stretch = data_.stretches[s];
      Vector part(stretch.size() + terms - 1);
      for (int i = 0; i < count(weights); ++i) {
        const double* from = signal.data() + stretch.begin - lag - (terms - 1) - i;
        const double weight = weights[i];
        for (double& value : part) value += weight * *from++;
      }
      part = filtered(std::move(part), c_);
      for (int t = 0; t < terms; ++t) append(s, part.data() + terms - 1 - t, columns[t]);
    }
    return columns;
  }

  [[nodiscard]] Vector constant() const {
    return columns(Vector(data_.recording.samples(), 1), {1}, 0, 1).front();
  }

  /// How the errors fall as each coefficient of C rises.
  [[nodiscard]] Matrix slopes(const Vector& errors) const {
    const int terms = count(c_) - 1;
    Matrix columns(terms);
    auto next = errors.begin();
    for (int s = 0; s < count(starts_); ++s) {
      Vector part(terms);
      part.insert(part.end(), next, next + data_.stretches[s].size());
      next += data_.stretches[s].size();
      part = filtered(std::move(part), c_);
      for (int t = 0; t < terms; ++t) append(s, part.data() + terms - 1 - t, columns[t]);
    }
    return columns;
  }

 private:
  void append(int stretch, const double* values, Vector& column) const {
    const int size = data_.stretches[stretch].size();
    column.insert(column.end(), values, values + size);
    starts_[stretch].remove_from(column.data() + count(column) - size);
  }

  const ArmaxData& data_;
  Vector c_;
  std::vector<Regressors> starts_;
};

const Vector& output_of(const ArmaxData& data) {
  return data.recording.channels[data.recording.inputs + data.output];
}

/// The best A and B for one C, which are a linear regression.
struct Solution {
  Armax model;
  Regressors regressors;
  Vector errors;
};

Solution solve_for(const ArmaxData& data, const ArmaxForm& form, Vector c) {
  c.resize(noise_order(form) + 1);
  Solution solution{{form, {1}, {}, mirrored(c)}, {}, {}};
  auto& [model, regressors, errors] = solution;
  const Whitener whitener(data, model.c);
  const Vector change = form.noise_poles();
  const int poles = form.order - form.integrators;

  Matrix own =
      whitener.columns(output_of(data), with_pole(change, 1, form.integrators), 0, poles + 1);
  for (int i = 1; i <= poles; ++i) regressors.add(std::move(own[i]));
  for (int j = 0; j < count(form.paths); ++j) {
    const Path& path = form.paths[j];
    for (Vector& column : whitener.columns(data.recording.channels[j], change, path.lag,
                                           numerator_terms(form, path))) {
      regressors.add(std::move(column));
    }
  }
  if (!form.drifts) regressors.add(whitener.constant());
  errors = std::move(own.front());
  const Vector coefficients =
      regressors.coefficients(regressors.remove_from(errors.data()), regressors.size());

  auto next = coefficients.begin();
  for (int i = 0; i < poles; ++i) model.a.push_back(-*next++);
  model.a = with_pole(model.a, 1, form.integrators);
  for (const Path& path : form.paths) {
    model.b.emplace_back(next, next + numerator_terms(form, path));
    next += numerator_terms(form, path);
  }
  const int starts = count(data.stretches) * noise_order(form);
  model.variance = sum_of_squares(errors) / std::max(count(errors) - starts, 1);
  if (!std::isfinite(model.variance) || !all_finite(coefficients)) model.variance = INFINITY;
  data.work += count(errors) * std::pow(form.parameters() + noise_order(form) + 4, 2);
  return solution;
}

/// The change of C that a Gauss–Newton step makes, with A and B following.
Vector descent(const ArmaxData& data, const Solution& solution) {
  Regressors slopes;
  for (Vector& column : Whitener(data, solution.model.c).slopes(solution.errors)) {
    solution.regressors.remove_from(column.data());
    slopes.add(std::move(column));
  }
  Vector errors = solution.errors;
  return slopes.coefficients(slopes.remove_from(errors.data()), slopes.size());
}

Armax descend(const ArmaxData& data, Solution best) {
  constexpr int kMostSteps = 15;
  constexpr int kMostShortenings = 4;
  for (int step = 0; step < kMostSteps && std::isfinite(best.model.variance); ++step) {
    const double before = best.model.variance;
    const Vector change = descent(data, best);
    for (int tried = 0; tried < kMostShortenings && best.model.variance == before; ++tried) {
      Vector c = best.model.c;
      for (int i = 0; i < count(change); ++i) c[i + 1] += change[i] / std::pow(3, tried);
      Solution next = solve_for(data, best.model.form, c);
      if (next.model.variance < before) best = std::move(next);
    }
    // A gain well below one sample's worth is not worth another step.
    if ((before - best.model.variance) * count(best.errors) <= 0.3 * before) break;
  }
  return std::move(best.model);
}

}  // namespace

Vector ArmaxForm::noise_poles() const {
  return with_pole(undriven, 1, drifts ? 1 : 0);
}

int ArmaxForm::reach() const {
  return std::ranges::max(paths, {}, &Path::lag).lag + order + count(undriven);
}

int ArmaxForm::parameters() const {
  int total = order - integrators + noise_order(*this) + (drifts ? 0 : 1) + count(undriven) - 1;
  for (const Path& path : paths) total += numerator_terms(*this, path);
  return total;
}

Armax fit_armax(const ArmaxData& data, const ArmaxForm& form) {
  constexpr int kRefilterings = 5;
  Solution best = solve_for(data, form, {1});
  // With a noisy sensor C is nearly A. Steiglitz and McBride's iteration finds that A.
  Vector a = with_pole({1}, 0.8, form.order);
  for (int i = 0; i < kRefilterings && all_finite(a); ++i) {
    Solution next = solve_for(data, form, with_pole(a, 0.9, form.drifts ? 1 : 0));
    a = next.model.a;
    if (next.model.variance < best.model.variance) best = std::move(next);
  }
  return descend(data, std::move(best));
}

Armax refit_armax(const ArmaxData& data, const ArmaxForm& form, const Armax& similar) {
  return descend(data, solve_for(data, form, similar.c));
}

Vector armax_errors(const ArmaxData& data, const Armax& model, int ahead) {
  const Vector change = ahead > 0 ? model.form.noise_poles() : Vector{1};
  const Whitener whitener(data, ahead > 0 ? model.c : model.a);
  Vector errors =
      whitener.columns(output_of(data), polynomial_product(model.a, change), 0, 1).front();
  for (int j = 0; j < count(model.b); ++j) {
    const Matrix effect =
        whitener.columns(data.recording.channels[j], polynomial_product(model.b[j], change),
                         model.form.paths[j].lag, 1);
    for (int k = 0; k < count(errors); ++k) errors[k] -= effect.front()[k];
  }
  Regressors offset;
  if (ahead == 0 || !model.form.drifts) offset.add(whitener.constant());
  offset.remove_from(errors.data());

  // A prediction misses what the noise that is still to come will do.
  Vector response = model.c;
  response.resize(std::max(ahead, 1));
  response = filtered(response, polynomial_product(model.a, change));
  Vector placed(data.recording.samples(), NAN);
  int first = 0;
  for (const Stretch& stretch : data.stretches) {
    for (int k = 0; k < stretch.size(); ++k) {
      double& miss = placed[stretch.begin + k] = 0;
      for (int i = 0; i < count(response) && i <= k; ++i)
        miss += response[i] * errors[first + k - i];
    }
    first += stretch.size();
  }
  return placed;
}

}  // namespace peddpc::tools
