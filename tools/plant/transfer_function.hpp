// Turns a transfer function in s or z into difference equations. It uses only the operations that
// IEEE 754 rounds exactly, so that every machine gives the same bits.
#pragma once

#include <optional>

#include "io/arrays.hpp"

namespace peddpc::tools {

/// Coefficients from the highest power down. The denominator's first is not 0, and the numerator
/// is no longer than the denominator.
struct TransferFunction {
  Vector numerator;
  Vector denominator;
};

/// How one input v, already delayed by whole ticks, moves one output:
/// x⁺ = a·x + b·v + b_late·v⁻ and y = c·x + d·v + d_late·v⁻, where v⁻ is v a tick earlier.
struct Realisation {
  Matrix a;
  Vector b;
  Vector b_late;
  Vector c;
  double d = 0;
  double d_late = 0;
};

Vector polynomial_product(const Vector& left, const Vector& right);

/// Of a function of z. Returns nothing if a number overflows.
std::optional<Realisation> realise_discrete(const TransferFunction& function);

/// Of a function of s behind a zero-order hold, exact at the ticks. The input arrives `lateness` of
/// a tick late, from 0 to below 1. Returns nothing if a number overflows, or if a pole is about
/// 10¹² times as fast as the sampling.
std::optional<Realisation> realise_sampled(const TransferFunction& function, double sample_time,
                                           double lateness);

}  // namespace peddpc::tools
