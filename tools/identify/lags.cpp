#include "identify/lags.hpp"

#include <array>
#include <cmath>
#include <complex>

#include "identify/filter.hpp"

namespace peddpc::tools {
namespace {

using Complex = std::complex<double>;

/// The slow one first. They always differ a little, as the formula of a step response needs.
std::array<Complex, 2> poles_of(const Lags& lags) {
  const double discriminant = 1 - 4 * lags.rate * lags.inertia;
  const Complex sum = 1.0 + std::sqrt(Complex(std::abs(discriminant) < 1e-6 ? 1e-6 : discriminant));
  return {-2 * lags.rate / sum, -sum / (2 * std::max(lags.inertia, 1e-9))};
}

/// The integral of exp(pole · t) from 0 to `time`.
Complex integral(Complex pole, double time) {
  const Complex x = pole * time;
  return std::abs(x) < 1e-4 ? time * (1.0 + x / 2.0 + x * x / 6.0) : (std::exp(x) - 1.0) / pole;
}

double step_response_at(const Lags& lags, double time) {
  if (time <= 0) return 0;
  const auto [slow, fast] = poles_of(lags);
  const double inertia = std::max(lags.inertia, 1e-9);
  return ((integral(slow, time) - integral(fast, time)) / (inertia * (slow - fast))).real();
}

}  // namespace

Vector Lags::denominator() const {
  const auto [slow, fast] = poles_of(*this);
  Vector polynomial{1, -(std::exp(slow) + std::exp(fast)).real(), std::exp(slow + fast).real()};
  if (inertia == 0) polynomial.pop_back();
  return polynomial;
}

Vector Lags::numerator() const {
  const Vector below = denominator();
  const double part = delay - std::floor(delay);
  Vector above(below.size() + 1);
  for (int k = 1; k < count(above); ++k) {
    const double pulse = step_response_at(*this, k - part) - step_response_at(*this, k - 1 - part);
    for (int i = 0; k + i < count(above); ++i) above[k + i] += pulse * below[i];
  }
  return above;
}

Vector Lags::response(const Vector& input) const {
  const Vector above = numerator();
  Vector driven(input.size());
  for (int i = 1; i < count(above); ++i) {
    const int lag = static_cast<int>(delay) + i;
    for (int k = lag; k < count(input); ++k) driven[k] += above[i] * input[k - lag];
  }
  return filtered(std::move(driven), denominator());
}

BasicModel<double> Lags::model(double size) const {
  // Poles this near to the real axis overshoot by under 3 %, and pass for two equal lags.
  constexpr double kLeastDamping = 0.75;
  auto model = detail::unknown_model<double>();
  model.stride = 1;
  if (4 * rate * inertia * kLeastDamping * kLeastDamping > 1) {
    model.fit = Fit::resonant;
    model.gain = size / rate;
    return model;
  }
  model.fit = rate > 0 ? Fit::lags : Fit::integrator;
  const double root = std::sqrt(std::max(1 - 4 * rate * inertia, 0.0));
  model.lag = rate > 0 ? (1 + root) / (2 * rate) : kIntegratorLag;
  model.second_lag = std::min(2 * inertia / (1 + root), model.lag);
  model.gain = rate > 0 ? size / rate : size * kIntegratorLag;
  model.slope = model.gain / model.lag;
  model.dead_time = delay;
  return model;
}

}  // namespace peddpc::tools
