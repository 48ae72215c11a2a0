// Two lags and a dead time in continuous time, as they answer an input that holds between samples:
//
//   exp(−delay · s) / (inertia · s² + s + rate)
//
// Times are in samples. Unlike two time constants, this form passes smoothly into an integrator, at
// a rate of 0, and into a plant that swings.
#pragma once

#include "io/arrays.hpp"
#include "peddpc/model.hpp"

namespace peddpc::tools {

struct Lags {
  double rate = 0;
  double inertia = 0;
  double delay = 0;

  /// Polynomials in the delay of one sample. The whole samples of `delay` come on top.
  [[nodiscard]] Vector denominator() const;
  [[nodiscard]] Vector numerator() const;
  /// From rest.
  [[nodiscard]] Vector response(const Vector& input) const;
  /// The form times `size`. It has no misfit yet.
  [[nodiscard]] BasicModel<double> model(double size) const;
};

}  // namespace peddpc::tools
