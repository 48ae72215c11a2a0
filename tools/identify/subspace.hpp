// Linear models of a recording, in its units. The poles come from the subspace method PO-MOESP, and
// the gains from least squares on the error of a simulation.
#pragma once

#include <vector>

#include "identify/model.hpp"
#include "identify/recording.hpp"

namespace peddpc::tools {

/// The models of each order up to `max_order`, without and with feedthrough, that come out stable.
/// There are none if the stretches are too short for this many lags.
std::vector<FittedModel> fit_models(const Recording& recording,
                                    const std::vector<Stretch>& stretches, int lags, int max_order);

/// A row for each output: the response to the recorded inputs alone, from the state that suits each
/// stretch best. NaN outside the stretches.
Matrix simulate_model(const FittedModel& model, const Recording& recording,
                      const std::vector<Stretch>& stretches);

}  // namespace peddpc::tools
