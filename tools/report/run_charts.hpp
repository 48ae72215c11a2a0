// The charts of one closed-loop run. Their memory does not grow with its length.
#pragma once

#include <string>
#include <vector>

#include "report/page.hpp"
#include "scenario/scenario.hpp"
#include "simulation/tick.hpp"

namespace peddpc::tools {

class RunCharts {
 public:
  /// `names` are those of the inputs, then of the outputs. By default they are u1… and y1….
  explicit RunCharts(const Scenario& scenario, std::vector<std::string> names = {});

  void add(const Tick& tick);
  [[nodiscard]] std::vector<Section> sections() const;

 private:
  struct Channel {
    Envelope value;
    Envelope seen;  ///< By the controller: an output as measured, an input as requested.
    Envelope setpoint;
    Envelope min;
    Envelope max;
    Envelope marks;  ///< Where the exclusion constraint moved an input, or a spike was ignored.

    void add_targets(int k, int index, const Vector& setpoints, const Bounds& bounds);
  };

  void add_learning(const Tick& tick);
  [[nodiscard]] Chart chart(std::string title, const std::vector<Trace>& traces,
                            Scale scale = Scale::linear) const;
  [[nodiscard]] Chart channel_chart(int index, const char* value, const char* seen,
                                    const char* marks) const;

  std::vector<std::string> names_;
  int inputs_;
  bool shows_learning_;
  Envelope blank_;
  std::vector<Channel> channels_;
  std::vector<Envelope> disturbances_;
  Envelope priming_ = blank_;
  Envelope manual_ = blank_;
  Envelope troubled_ = blank_;
  Envelope probing_ = blank_;
  Envelope relearning_ = blank_;
  Envelope noise_ = blank_;
  Envelope error_ = blank_;
  Envelope innovation_ = blank_;
  Envelope constrained_ = blank_;
  Envelope prediction_error_ = blank_;
  Envelope step_us_ = blank_;
};

}  // namespace peddpc::tools
