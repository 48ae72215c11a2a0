// A model of one output that includes its noise: A·y = Σ Bⱼ·uⱼ + constant + C·e, with e white.
// Fitting it to the errors of its predictions is unbiased under feedback, and works whether or not
// the plant is stable. A, B and C are polynomials in the delay of one sample.
#pragma once

#include <vector>

#include "identify/dead_time.hpp"
#include "identify/recording.hpp"

namespace peddpc::tools {

struct ArmaxForm {
  int order = 1;
  int integrators = 0;  ///< Of the poles, this many are exactly 1.
  bool drifts = false;  ///< The noise is C·e summed over time, and takes the constant's place.
  std::vector<Path> paths;
  /// Poles of the noise that no input drives, such as those of a hum or a ramp.
  Vector undriven = {1};

  /// All the poles that only the noise has. They multiply A and B.
  [[nodiscard]] Vector noise_poles() const;
  /// How many samples before the first error it needs.
  [[nodiscard]] int reach() const;
  [[nodiscard]] int parameters() const;
};

struct Armax {
  ArmaxForm form;
  Vector a;  ///< With the integrators.
  Matrix b;  ///< A row for each input, from its path's lag on.
  Vector c;
  double variance = 0;  ///< Of e.
};

/// One output of a recording, and the samples of it that count.
struct ArmaxData {
  const Recording& recording;
  int output = 0;
  /// Each starts from an unknown state. The samples within a form's reach before it must be good.
  std::vector<Stretch> stretches;
  /// The multiplications that fits have taken, roughly.
  mutable double work = 0;
};

/// By Gauss–Newton steps on C, from the best of several guesses.
Armax fit_armax(const ArmaxData& data, const ArmaxForm& form);
/// The same, but from the C of a similar model only.
Armax refit_armax(const ArmaxData& data, const ArmaxForm& form, const Armax& similar);

/// The errors of predictions `ahead` samples ahead, for each sample of the recording. NaN outside
/// the stretches. With `ahead` = 0 it is a simulation from the inputs alone, so A must not be
/// unstable.
Vector armax_errors(const ArmaxData& data, const Armax& model, int ahead);

}  // namespace peddpc::tools
