// Whether a controller was running while a log was taken.
#pragma once

#include <optional>

#include "identify/recording.hpp"

namespace peddpc::tools {

struct Feedback {
  /// The outputs tell more of an input's next value than the inputs' own past does. That takes
  /// some noise or disturbance to feed back; without any, feedback also does a model no harm.
  bool found = false;
  /// They do so by a little more than chance. That is enough if the plant is not stable.
  bool hinted = false;
  /// The output of the same row gives an input almost exactly, so the controller must have used it.
  bool same_row = false;
  /// An input that nothing but the outputs ever moved. The log then shows the controller, and not
  /// the plant.
  std::optional<int> pure_input;
};

Feedback feedback_in(const Recording& recording);

}  // namespace peddpc::tools
