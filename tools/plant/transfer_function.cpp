#include "plant/transfer_function.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace peddpc::tools {
namespace {

/// Two polynomials of one length, with a denominator that starts with 1.
TransferFunction monic(TransferFunction function) {
  auto& [numerator, denominator] = function;
  numerator.insert(numerator.begin(), denominator.size() - numerator.size(), 0);
  const double leading = denominator.front();
  for (double& x : numerator) x /= leading;
  for (double& x : denominator) x /= leading;
  return function;
}

/// Measures the time of a monic function in a unit `factor` times as long.
void stretch_time(TransferFunction& function, double factor) {
  for (int first = 1; first < count(function.denominator); ++first) {
    for (int i = first; i < count(function.denominator); ++i) {
      function.numerator[i] *= factor;
      function.denominator[i] *= factor;
    }
  }
}

/// The controllable canonical form of a monic function.
Realisation companion_form(const TransferFunction& function) {
  const int n = count(function.denominator) - 1;
  Realisation form{Matrix(n, Vector(n)), Vector(n), Vector(n), Vector(n), function.numerator[0]};
  for (int i = 0; i < n; ++i) {
    form.a[0][i] = -function.denominator[i + 1];
    form.c[i] = function.numerator[i + 1] - form.d * function.denominator[i + 1];
    (i == 0 ? form.b[0] : form.a[i][i - 1]) = 1;
  }
  return form;
}

/// own·left + scale·left·right, of square matrices.
Matrix plus_product(double own, double scale, const Matrix& left, const Matrix& right) {
  Matrix result = left;
  for (int i = 0; i < count(left); ++i) {
    for (int j = 0; j < count(left); ++j) {
      double sum = 0;
      for (int k = 0; k < count(left); ++k) sum += left[i][k] * right[k][j];
      result[i][j] = own * left[i][j] + scale * sum;
    }
  }
  return result;
}

/// What `time` with a constant input adds to the state: e^(M·time) − I for M = [a b; 0 0], whose
/// entries are within ±1. Leaving I out keeps the digits of a slow pole beside a fast one.
Matrix held_change(const Realisation& form, double time) {
  const int n = count(form.a);
  int doublings = 0;
  for (; time * (n + 1) > 0.5; time /= 2) ++doublings;

  Matrix step(n + 1, Vector(n + 1));
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) step[i][j] = form.a[i][j] * time;
    step[i][n] = form.b[i] * time;
  }
  // The norm is at most 1/2, and the input takes n terms to reach the last state.
  Matrix change = step;
  for (int term = n + 16; term > 1; --term) change = plus_product(1, 1.0 / term, step, change);
  for (; doublings > 0; --doublings) change = plus_product(2, 1, change, change);
  return change;
}

std::optional<Realisation> if_finite(Realisation form) {
  const bool finite = std::ranges::all_of(form.a, all_finite) && all_finite(form.b) &&
                      all_finite(form.b_late) && all_finite(form.c) &&
                      all_finite({form.d, form.d_late});
  if (!finite) return {};
  return form;
}

}  // namespace

Vector polynomial_product(const Vector& left, const Vector& right) {
  Vector product(left.size() + right.size() - 1);
  for (int i = 0; i < count(left); ++i) {
    for (int j = 0; j < count(right); ++j) product[i + j] += left[i] * right[j];
  }
  return product;
}

std::optional<Realisation> realise_discrete(const TransferFunction& function) {
  return if_finite(companion_form(monic(function)));
}

std::optional<Realisation> realise_sampled(const TransferFunction& function, double sample_time,
                                           double lateness) {
  // A unit of time in which no coefficient exceeds 1 keeps the companion matrix balanced.
  constexpr double kLongestTick = 0x1p40;
  TransferFunction scaled = monic(function);
  stretch_time(scaled, sample_time);
  double tick = 1;
  while (!std::ranges::all_of(scaled.denominator, [](double x) { return std::abs(x) <= 1; })) {
    if (tick == kLongestTick) return {};
    stretch_time(scaled, 0.5);
    tick *= 2;
  }

  Realisation form = companion_form(scaled);
  const Matrix whole = held_change(form, tick);
  const Matrix rest = lateness > 0 ? held_change(form, (1 - lateness) * tick) : whole;
  const int n = count(form.a);
  for (int i = 0; i < n; ++i) {
    form.a[i].assign(whole[i].begin(), whole[i].begin() + n);
    form.a[i][i] += 1;
    form.b[i] = rest[i][n];
    form.b_late[i] = whole[i][n] - rest[i][n];
  }
  if (lateness > 0) std::swap(form.d, form.d_late);
  return if_finite(std::move(form));
}

}  // namespace peddpc::tools
