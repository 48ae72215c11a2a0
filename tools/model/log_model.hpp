// A log's plant as lags and a dead time: the library's own fit, to the step responses of the linear
// model that the assessment has found.
#pragma once

#include "control/plant_model.hpp"
#include "identify/assessment.hpp"

namespace peddpc::tools {

/// In the log's units and samples. It is empty if the log is not usable.
PlantModel model_of(const Assessment& assessment);

/// The same paths, for a loop that has `factor` samples in each of theirs.
Paths stretched(Paths paths, double factor);

}  // namespace peddpc::tools
