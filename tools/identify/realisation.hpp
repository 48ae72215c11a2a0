// The ARMAX models of all outputs as state-space models, which can be simulated.
#pragma once

#include <vector>

#include "identify/armax.hpp"
#include "identify/model.hpp"

namespace peddpc::tools {

/// Adds y, with denominator·y = Σ numerators[j]·uⱼ, to the last output or as the next one.
void add_to_output(FittedModel& model, int output, Vector denominator, Matrix numerators);

/// The dead time that all of an input's visible paths share, in samples.
std::vector<int> shared_delays(const std::vector<Armax>& models);

/// From the inputs to the outputs. Each output has states of its own.
FittedModel plant_model(const std::vector<Armax>& models);

/// From white noise of unit variance, one for each output, to what moves the outputs apart from
/// the inputs and the sensor's noise: loads, drift, and whatever a linear model misses.
FittedModel wander_model(const std::vector<Armax>& models);

/// The standard deviation of the sensor's noise, which is all that is left at high frequencies.
double sensor_noise(const Armax& model);

}  // namespace peddpc::tools
