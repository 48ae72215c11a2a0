// The part of a log that a controller can load in place of priming.
#pragma once

#include "control/controller_config.hpp"
#include "control/recorded_samples.hpp"
#include "log/log.hpp"

namespace peddpc::tools {

/// Every sample, with a row of NaN in place of each bad one and at each gap in time. So that
/// no stride averages over such a gap, the next 2·(`stride` − 1) samples are NaN too.
RecordedSamples whole_log(const Log& log, int stride = 1);

/// The controller's stride if that is set, and otherwise the one that it would choose for the log.
int stride_for(const Log& log, const ControllerConfig& config);

/// The whole log for the auto method, and for the window method the latest `window` good samples in
/// a row that it accepts. Throws InputError if the columns do not suit the controller, and
/// std::runtime_error if no window will do. The auto method is not asked, since that takes as long
/// as loading.
RecordedSamples samples_to_load(const Log& log, const ControllerConfig& config);

}  // namespace peddpc::tools
