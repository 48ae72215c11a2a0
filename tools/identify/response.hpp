// How far and how fast a model answers a step of its inputs.
#pragma once

#include <optional>

#include "identify/estimate.hpp"

namespace peddpc::tools {

/// A row for each output. For a plant that is not stable it is the gain for a slowly growing input:
/// large along an integrator, and about the ratio at rest otherwise.
Matrix steady_gain(const FittedModel& model, Stability stability);

/// An output's mean over each of some strides after a unit step of an input, dead time included.
Vector mean_response(const FittedModel& model, int output, int input, int stride, int strides);

/// A row for each output: the largest magnitude that a step response ever has. The model must be
/// stable.
Matrix peak_gain(const FittedModel& model);

/// The standard deviation of each output, `samples` samples after white noise of unit variance
/// began on every input.
Vector noise_gain(const FittedModel& model, int samples);

/// The samples until every response to a step stays within `band` of its largest distance from
/// where it ends, dead time included. The model must be stable.
int settling_time(const FittedModel& model, double band);

/// The samples, after the dead time, in which the quickest output makes 63 % of its way. If the
/// plant is not stable, its way is half of its range in the recording, for as large a step.
int rise_time(const PlantEstimate& plant, const Recording& recording);

}  // namespace peddpc::tools
