#include "identify/realisation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "identify/filter.hpp"
#include "plant/transfer_function.hpp"

namespace peddpc::tools {
namespace {

/// A drift or a hum fades by this a sample, so that a long simulation strays no further than a log
/// does.
constexpr double kDriftPole = 0.995;

}  // namespace

void add_to_output(FittedModel& model, int output, Vector denominator, Matrix numerators) {
  int terms = count(denominator);
  for (const Vector& numerator : numerators) terms = std::max(terms, count(numerator));
  model.slowest_pole = std::max(model.slowest_pole, largest_pole(denominator));
  denominator.resize(terms);
  model.d.resize(output + 1, Vector(numerators.size()));
  for (int j = 0; j < count(numerators); ++j) {
    numerators[j].resize(terms);
    model.d[output][j] += numerators[j].front();
    model.feedthrough = model.feedthrough || numerators[j].front() != 0;
  }

  const int first = model.order();
  const int states = first + terms - 1;
  model.a.resize(states);
  model.c.resize(output + 1);
  for (Matrix* rows : {&model.a, &model.c}) {
    for (Vector& row : *rows) row.resize(states);
  }
  model.c.back()[first] = 1;
  model.offset.resize(output + 1);
  for (int i = 1; i < terms; ++i) {
    Vector& row = model.a[first + i - 1];
    row[first] = -denominator[i];
    if (i + 1 < terms) row[first + i] = 1;
    Vector& gains = model.b.emplace_back();
    for (const Vector& numerator : numerators) {
      gains.push_back(numerator[i] - denominator[i] * numerator.front());
    }
  }
}

std::vector<int> shared_delays(const std::vector<Armax>& models) {
  constexpr int kNone = std::numeric_limits<int>::max();
  std::vector<int> delays;
  for (int j = 0; j < count(models.front().b); ++j) {
    int least = kNone;
    for (const Armax& model : models) {
      if (const Path& path = model.form.paths[j]; path.seen) least = std::min(least, path.lag);
    }
    delays.push_back(least == kNone ? 0 : std::max(least - 1, 0));
  }
  return delays;
}

FittedModel plant_model(const std::vector<Armax>& models) {
  FittedModel plant;
  plant.delays = shared_delays(models);
  for (const Armax& model : models) {
    Matrix numerators = model.b;
    for (int j = 0; j < count(numerators); ++j) {
      const Path& path = model.form.paths[j];
      const int lag = path.seen ? path.lag - plant.delays[j] : path.lag;
      numerators[j].insert(numerators[j].begin(), lag, 0);
    }
    add_to_output(plant, count(plant.c), model.a, numerators);
  }
  return plant;
}

FittedModel wander_model(const std::vector<Armax>& models) {
  FittedModel wander;
  for (int i = 0; i < count(models); ++i) {
    const Armax& model = models[i];
    // Of the noise C·e / A, the part e is white. The rest could be foreseen, so it is no sensor's.
    const Vector stable = mirrored(model.a);
    Vector fading = mirrored(model.form.noise_poles());
    for (int k = 0; k < count(fading); ++k) fading[k] *= std::pow(kDriftPole, k);
    const Vector denominator = polynomial_product(stable, fading);
    const double size = std::sqrt(model.variance) * magnitude_at(stable, std::numbers::pi / 2) /
                        magnitude_at(model.a, std::numbers::pi / 2);
    Matrix numerators(models.size());
    for (int k = 0; k < count(denominator); ++k) {
      numerators[i].push_back(size * (model.c[k] - denominator[k]));
    }
    add_to_output(wander, i, denominator, numerators);
  }
  return wander;
}

double sensor_noise(const Armax& model) {
  constexpr int kFrequencies = 9;
  const Vector denominator = polynomial_product(model.a, model.form.noise_poles());
  Vector levels;
  for (int i = 0; i < kFrequencies; ++i) {
    const double frequency = std::numbers::pi * (1 - 0.5 * i / kFrequencies);
    levels.push_back(magnitude_at(model.c, frequency) / magnitude_at(denominator, frequency));
  }
  std::ranges::sort(levels);
  return std::sqrt(model.variance) * levels[kFrequencies / 2];
}

}  // namespace peddpc::tools
