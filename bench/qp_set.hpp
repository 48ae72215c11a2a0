// The solver alone beside DAQP, on a folder of .qp files whose optima are in its expected.csv.
#pragma once

#include <string>
#include <vector>

namespace peddpc::bench {

struct QpAttempts {
  /// Each is a cold set-up and a solve, with the allocation.
  std::vector<double> times_us;
  /// Reported as optimal, feasible to 1e-6, and within 1e-6 of the optimum, relatively.
  bool passed = false;
};

struct PublicQp {
  std::string name;
  std::string path;
  double optimum = 0;
  QpAttempts ours;
  QpAttempts daqp;  ///< No times without DAQP.
};

/// Empty if there is no such folder.
std::vector<PublicQp> list_qps(const std::string& folder);

/// Solves the problem 15 times with each solver.
void time_qp(PublicQp& qp);

}  // namespace peddpc::bench
