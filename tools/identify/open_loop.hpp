// The stable models that simulate a recording best. They suit a log that was taken in open loop.
#pragma once

#include <optional>
#include <vector>

#include "identify/model.hpp"
#include "identify/recording.hpp"

namespace peddpc::tools {

/// A shorter stretch says little: a model's initial state alone could follow it.
inline constexpr int kShortestStretch = 12;

struct OpenLoopFit {
  /// The simplest model that does nearly as well as any, then up to three rivals of other forms.
  std::vector<FittedModel> models;
  /// Recorded less simulated, a row for each output, and NaN where there is none: for the best
  /// model, and on the held-out samples for the best of the samples before them.
  Matrix errors;
  Matrix held_out_errors;
};

/// `delays` holds the dead time of each input, or is empty.
std::optional<OpenLoopFit> fit_open_loop(Recording recording, std::vector<int> delays,
                                         Stretch held_out);

/// Of a model that is not unstable, on the whole recording, in deviations of the outputs.
Matrix simulation_errors(const FittedModel& model, Recording recording);

/// Over all rows, leaving out NaN.
double overall_error(const Matrix& errors);

/// The factor by which a model must lower the error to be worth its states.
double handicap(int states, const FittedModel& model, const Recording& recording);

/// Whether the recording is long enough to see the model's slowest mode die away.
bool settles_within(const FittedModel& model, const Recording& recording);

}  // namespace peddpc::tools
