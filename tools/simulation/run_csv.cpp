#include "simulation/run_csv.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "control/method.hpp"

namespace peddpc::tools {

std::string run_csv_header(const Scenario& scenario) {
  const auto numbered = [](const char* prefix, int size) {
    std::string names;
    for (int i = 1; i <= size; ++i) names += fmt::format(",{}{}", prefix, i);
    return names;
  };
  const Dimensions& d = scenario.controller.dimensions;
  return fmt::format(
      "k{}{}{}{},status,constrained{},c,innovation,branch,iterations,cost{},sample_rejected,"
      "prediction_error,condition{}\n",
      numbered("u", d.inputs), numbered("y", d.outputs), numbered("true_y", d.outputs),
      numbered("d", scenario.disturbances()), numbered("a", d.inputs),
      numbered("requested_u", d.inputs), is_auto(d) ? ",activity,ready,noise,spike_ignored" : "");
}

std::string run_csv_row(const Scenario& scenario, const Tick& tick) {
  const auto cells = [](const Vector& values) {
    return values.empty() ? std::string() : fmt::format(",{}", fmt::join(values, ","));
  };
  const Decision& d = tick.decision;
  const std::string learning =
      is_auto(scenario.controller.dimensions)
          ? fmt::format(",{},{:d},{},{:d}", name(d.activity), d.ready, d.noise, d.spike_ignored)
          : "";
  return fmt::format("{}{}{}{}{},{},{:d}{},{},{},{},{},{}{},{:d},{},{}{}\n", tick.k,
                     cells(tick.input), cells(tick.output), cells(tick.true_output),
                     cells(tick.disturbance), name(d.status), d.constrained, cells(d.plane_normal),
                     d.plane_offset, d.innovation, static_cast<int>(d.branch), d.iterations, d.cost,
                     cells(d.input), d.sample_rejected, d.prediction_error, d.condition, learning);
}

}  // namespace peddpc::tools
