// Polynomials in the delay of one sample: entry i multiplies the value of i samples ago.
#pragma once

#include "io/arrays.hpp"

namespace peddpc::tools {

/// The product with (1 − pole·delay)^times.
Vector with_pole(Vector polynomial, double pole, int times = 1);

/// A factor for each real pole, and each complex pair, whose magnitude is in this range.
Matrix factors_between(const Vector& polynomial, double least, double most);

/// Divides a signal that starts from rest by a polynomial that starts with 1.
Vector filtered(Vector signal, const Vector& polynomial);

/// The largest magnitude of a pole of 1 / polynomial, or 0 if it has none.
double largest_pole(const Vector& polynomial);

/// With each pole outside the unit circle mirrored into it. That changes the size of the frequency
/// response by a constant factor, and not its shape.
Vector mirrored(const Vector& polynomial);

/// At this frequency, in radians a sample.
double magnitude_at(const Vector& polynomial, double frequency);

}  // namespace peddpc::tools
