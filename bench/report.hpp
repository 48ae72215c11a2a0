// All that was measured, and its tables in Markdown. What a filter left out is left out of them.
#pragma once

#include <optional>
#include <vector>

#include "baseline.hpp"
#include "cases.hpp"
#include "peak.hpp"
#include "qp_set.hpp"

namespace peddpc::bench {

struct MeasuredCase : Case {
  std::optional<Run> run{};
  std::optional<Baseline> baseline{};
};

struct Results {
  std::vector<MeasuredCase> cases;
  std::vector<PublicQp> qps;
  Peak peak;
};

void print_report(const Results& results);

}  // namespace peddpc::bench
