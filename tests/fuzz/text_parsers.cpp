// The parsers of scenarios and of QPs.
#include "input_file.hpp"
#include "qp/qp_file.hpp"
#include "scenario/scenario.hpp"

namespace peddpc::fuzz {

void scenario(Input input) {
  const tools::Scenario read = tools::read_scenario({file_with(input)});
  expect(!check(read.controller.dimensions) && read.score_last <= read.steps);
}

void qp(Input input) {
  const tools::QpSolution solution = solve(tools::read_qp_file(file_with(input)));
  expect(solution.status != QpStatus::optimal || tools::all_finite(solution.x));
}

}  // namespace peddpc::fuzz
