#include "simulation/run_csv.hpp"

#include <fmt/format.h>

namespace peddpc::tools {

std::string run_csv_header(const Dimensions& dimensions) {
  const auto numbered = [](const char* prefix, int size) {
    std::string names;
    for (int i = 1; i <= size; ++i) names += fmt::format(",{}{}", prefix, i);
    return names;
  };
  return fmt::format("k{}{}{},status,constrained{},c,innovation,branch,iterations,cost\n",
                     numbered("u", dimensions.inputs), numbered("y", dimensions.outputs),
                     numbered("true_y", dimensions.outputs), numbered("a", dimensions.inputs));
}

std::string run_csv_row(const Tick& tick) {
  const Decision& d = tick.decision;
  return fmt::format("{},{},{},{},{},{:d},{},{},{},{},{},{}\n", tick.k, fmt::join(d.input, ","),
                     fmt::join(tick.output, ","), fmt::join(tick.true_output, ","), name(d.status),
                     d.constrained, fmt::join(d.plane_normal, ","), d.plane_offset, d.innovation,
                     static_cast<int>(d.branch), d.iterations, d.cost);
}

}  // namespace peddpc::tools
