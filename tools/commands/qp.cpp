#include <fmt/format.h>
#include <fmt/ranges.h>

#include "commands/commands.hpp"
#include "qp/qp_file.hpp"

namespace peddpc::tools {
namespace {

const char* why_unsolved(QpStatus status) {
  switch (status) {
    case QpStatus::infeasible: return "no x satisfies all the constraints";
    case QpStatus::not_convex: return "P must be positive definite";
    case QpStatus::not_finite: return "only bounds may be infinite, and nothing may be nan";
    case QpStatus::inaccurate: return "x breaks some constraints; scale the problem";
    case QpStatus::iteration_limit: return "x may break some constraints";
    default: return name(status);
  }
}

Outcome run_qp(const Arguments& arguments) {
  const std::string& path = arguments.all("FILE").front();
  const QpSolution solution = solve(read_qp_file(path));

  Outcome outcome;
  outcome.success = solution.status == QpStatus::optimal;
  if (!outcome.success) {
    outcome.warnings.push_back(path + " was not solved: " + why_unsolved(solution.status));
  }
  outcome.text =
      fmt::format("Status      {}\nIterations  {}\n", name(solution.status), solution.iterations);
  if (!solution.x.empty()) {
    outcome.text += fmt::format("Objective   {:.12g}\nx           {:.12g}\n", solution.objective,
                                fmt::join(solution.x, " "));
  }
  outcome.json.add("status", std::string(name(solution.status)))
      .add("objective", solution.objective)
      .add("iterations", solution.iterations)
      .add("x", solution.x)
      .add("row_multipliers", solution.row_multipliers)
      .add("bound_multipliers", solution.bound_multipliers);
  return outcome;
}

}  // namespace

Command qp_command() {
  return {"qp",
          "Solve one strictly convex quadratic program",
          "peddpc qp examples/small.qp --json",
          {{"FILE", "FILE.qp", "The numbers n, m, P, q, A, lower, upper, lb and ub, as text",
            Option::Times::once}},
          run_qp};
}

}  // namespace peddpc::tools
