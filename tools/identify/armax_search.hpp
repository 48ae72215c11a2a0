// Chooses the form of each output's ARMAX model: its order, dead times, integrators and drift.
#pragma once

#include <vector>

#include "identify/armax.hpp"
#include "identify/feedback.hpp"

namespace peddpc::tools {

/// One for each output, or none if the recording's stretches are too short.
std::vector<Armax> choose_armax(const Recording& recording, const Feedback& feedback);

/// The samples within `limits` on which a model of this reach can be judged.
ArmaxData armax_data(const Recording& recording, int output, int reach, Stretch limits);

/// A pole that the recording cannot tell from 1 does not count.
bool is_unstable(const Armax& model, const Recording& recording);

}  // namespace peddpc::tools
