#include "qp_set.hpp"

#include <fstream>
#include <sstream>

#include "daqp.hpp"
#include "qp/qp_file.hpp"
#include "timing.hpp"

namespace peddpc::bench {
namespace {

/// The bounds on x are left out if none is finite, which saves DAQP their work.
PeerQp for_peer(const tools::QpFile& file) {
  const int n = tools::count(file.gradient);
  const int m = tools::count(file.row_lower);
  PeerQp qp{n, false, file.hessian, file.gradient, {}, file.row_lower, file.row_upper};
  for (int i = 0; i < m; ++i) {
    for (int j = 0; j < n; ++j) qp.rows.push_back(file.rows[j * m + i]);
  }
  const auto finite = [](double x) { return std::isfinite(x); };
  if (std::ranges::any_of(file.lower, finite) || std::ranges::any_of(file.upper, finite)) {
    qp.lower.insert(qp.lower.begin(), file.lower.begin(), file.lower.end());
    qp.upper.insert(qp.upper.begin(), file.upper.begin(), file.upper.end());
  }
  return qp;
}

bool solves(const tools::QpFile& file, const tools::Vector& x, double optimum) {
  constexpr double kTolerance = 1e-6;
  const auto within = [](double value, double lower, double upper) {
    return value >= lower - kTolerance && value <= upper + kTolerance;
  };
  const int n = tools::count(x);
  const int m = tools::count(file.row_lower);
  double objective = 0;
  tools::Vector rows(m);
  for (int j = 0; j < n; ++j) {
    if (!within(x[j], file.lower[j], file.upper[j])) return false;
    objective += file.gradient[j] * x[j];
    for (int i = 0; i < n; ++i) objective += x[i] * file.hessian[j * n + i] * x[j] / 2;
    for (int i = 0; i < m; ++i) rows[i] += file.rows[j * m + i] * x[j];
  }
  for (int i = 0; i < m; ++i) {
    if (!within(rows[i], file.row_lower[i], file.row_upper[i])) return false;
  }
  return std::abs(objective - optimum) <= kTolerance * std::max(1.0, std::abs(optimum));
}

}  // namespace

std::vector<PublicQp> list_qps(const std::string& folder) {
  std::ifstream table(folder + "/expected.csv");
  std::vector<PublicQp> qps;
  std::string line;
  std::getline(table, line);  // name,n,m,cond_P,objective,source
  while (std::getline(table, line)) {
    std::istringstream cells(line);
    PublicQp& qp = qps.emplace_back();
    std::getline(cells, qp.name, ',');
    qp.path = folder + "/" + qp.name + ".qp";
    std::string cell;
    for (int column = 1; column <= 4; ++column) std::getline(cells, cell, ',');
    qp.optimum = std::stod(cell);
  }
  return qps;
}

void time_qp(PublicQp& qp) {
  constexpr int kRepeats = 15;
  const tools::QpFile file = tools::read_qp_file(qp.path);
  tools::QpSolution solution{};
  for (int i = 0; i < kRepeats; ++i) {
    qp.ours.times_us.push_back(time_us([&] { solution = tools::solve(file); }));
  }
  qp.ours.passed = solution.status == QpStatus::optimal && solves(file, solution.x, qp.optimum);

  PeerQp problem = for_peer(file);
  const auto daqp = make_daqp(problem);
  if (!daqp) return;
  bool optimal = false;
  for (int i = 0; i < kRepeats; ++i) {
    qp.daqp.times_us.push_back(time_us([&] { optimal = daqp->solve_cold(); }));
  }
  qp.daqp.passed = optimal && solves(file, daqp->x(), qp.optimum);
}

}  // namespace peddpc::bench
