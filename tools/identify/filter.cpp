#include "identify/filter.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <vector>

namespace peddpc::tools {
namespace {

using Complex = std::complex<double>;

Complex polynomial_at(const Vector& polynomial, Complex z) {
  Complex value = 0;
  for (const double coefficient : polynomial) value = value * z + coefficient;
  return value;
}

/// By the method of Durand and Kerner.
std::vector<Complex> poles_of(const Vector& polynomial) {
  constexpr int kMostRounds = 200;
  std::vector<Complex> poles;
  for (int i = 1; i < count(polynomial); ++i) poles.push_back(std::pow(Complex(0.4, 0.9), i));
  double largest_step = 1;
  for (int round = 0; round < kMostRounds && largest_step > 1e-20; ++round) {
    largest_step = 0;
    for (Complex& pole : poles) {
      Complex others = 1;
      for (const Complex& other : poles) others *= other == pole ? 1.0 : pole - other;
      const Complex step = polynomial_at(polynomial, pole) / others;
      pole -= step;
      largest_step = std::max(largest_step, std::norm(step));
    }
  }
  return poles;
}

}  // namespace

Vector with_pole(Vector polynomial, double pole, int times) {
  for (int time = 0; time < times; ++time) {
    polynomial.push_back(0);
    for (int i = count(polynomial) - 1; i > 0; --i) polynomial[i] -= pole * polynomial[i - 1];
  }
  return polynomial;
}

Matrix factors_between(const Vector& polynomial, double least, double most) {
  constexpr double kReal = 1e-7;
  Matrix factors;
  for (const Complex& pole : poles_of(polynomial)) {
    if (std::abs(pole) < least || std::abs(pole) > most || pole.imag() < -kReal) continue;
    factors.push_back(pole.imag() > kReal ? Vector{1, -2 * pole.real(), std::norm(pole)}
                                          : Vector{1, -pole.real()});
  }
  return factors;
}

Vector filtered(Vector signal, const Vector& polynomial) {
  double* values = signal.data();
  const double* weights = polynomial.data();
  const int order = count(polynomial) - 1;
  const int size = count(signal);
  for (int k = 0; k < size; ++k) {
    double value = values[k];
    for (int i = k < order ? k : order; i > 0; --i) value -= weights[i] * values[k - i];
    // A response that has died away must not reach the slow subnormal numbers, even when squared.
    values[k] = std::abs(value) < 1e-60 ? 0 : value;
  }
  return signal;
}

double largest_pole(const Vector& polynomial) {
  double largest = 0;
  for (const Complex& pole : poles_of(polynomial)) largest = std::max(largest, std::abs(pole));
  return largest;
}

Vector mirrored(const Vector& polynomial) {
  const std::vector<Complex> poles = poles_of(polynomial);
  if (std::ranges::all_of(poles, [](Complex pole) { return std::norm(pole) <= 1; })) {
    return polynomial;
  }
  std::vector<Complex> product = {1};
  for (Complex pole : poles) {
    pole /= std::max(std::norm(pole), 1.0);
    product.emplace_back();
    for (int i = count(product) - 1; i > 0; --i) product[i] -= pole * product[i - 1];
  }
  Vector result;
  for (const Complex& coefficient : product) result.push_back(coefficient.real());
  return result;
}

double magnitude_at(const Vector& polynomial, double frequency) {
  return std::abs(polynomial_at(polynomial, std::polar(1.0, frequency)));
}

}  // namespace peddpc::tools
