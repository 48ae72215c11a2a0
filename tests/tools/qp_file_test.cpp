#include "qp/qp_file.hpp"

#include <cmath>
#include <filesystem>
#include <fstream>

#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using QpText = InScratchFolder;

TEST_F(QpText, IsReadRowByRow) {
  const QpFile file = read_qp_file(write_file(
      "p.qp", "2 2 # sizes\r\n1 0\r\n0 1\r\n\t5 +6\r\n1 2\r\n3 4\r\n-Inf 0 7 8 0 0 inf 1E1"));
  EXPECT_THAT(file.gradient, ElementsAre(5, 6));
  EXPECT_THAT(file.rows, ElementsAre(1, 3, 2, 4));
  EXPECT_THAT(file.row_lower, ElementsAre(-HUGE_VAL, 0));
  EXPECT_THAT(file.upper, ElementsAre(HUGE_VAL, 10));
}

TEST_F(QpText, AMistakeGetsItsLine) {
  const auto reading = [](const char* text) {
    return refusal([&] { read_qp_file(write_file("p.qp", text)); });
  };
  EXPECT_THAT(reading("1 0\n2\n0,5\n0 1"), HasSubstr("p.qp:3: \"0,5\" in q is not a number"));
  EXPECT_THAT(reading("4096 65536\n1 2\n"), HasSubstr("p.qp:2: the file ends after 2 of"));
  EXPECT_THAT(reading("1 0\n2 0 0 1\n9"), HasSubstr("p.qp:3: \"9\" comes after the end"));
  EXPECT_THAT(reading("4097 0"), HasSubstr("from 1 to 4096, not 4097"));
  EXPECT_THAT(reading("1 nan"), HasSubstr("from 0 to 65536, not nan"));
  EXPECT_THAT(reading(""), HasSubstr("p.qp:1: the file ends"));
}

TEST_F(QpText, TheExampleSolvesToItsKnownOptimum) {
  const Printed printed = run_program({"qp", PEDDPC_SOURCE_DIR "/examples/small.qp", "--json"});
  EXPECT_EQ(printed.status, 0);
  EXPECT_EQ(printed.json("/status"), R"("optimal")");
  EXPECT_NEAR(printed.number("/x/0"), 0.5, 1e-12);
  EXPECT_NEAR(printed.number("/x/1"), 1.5, 1e-12);
  EXPECT_NEAR(printed.number("/objective"), -4.5, 1e-12);
  EXPECT_NEAR(printed.number("/row_multipliers/0"), 1, 1e-12);
}

TEST_F(QpText, AnUnsolvedProblemIsANegativeVerdict) {
  for (const auto& [text, status] : {std::pair{"1 1  1 0  1 2 3  0 1", R"("infeasible")"},
                                     std::pair{"1 0  -1 0  0 1", R"("not_convex")"},
                                     std::pair{"1 0  1 nan  0 1", R"("not_finite")"}}) {
    const Printed printed = run_program({"qp", write_file("p.qp", text), "--json"});
    EXPECT_EQ(printed.status, 1);
    EXPECT_EQ(printed.json("/status"), status);
    EXPECT_EQ(printed.json("/objective"), "null");
    EXPECT_EQ(printed.json("/x"), "[]");
  }
}

double worst_violation(const QpFile& qp, const Vector& x) {
  const int m = count(qp.row_lower);
  double worst = 0;
  for (int j = 0; j < count(x); ++j) {
    worst = std::max({worst, qp.lower[j] - x[j], x[j] - qp.upper[j]});
  }
  for (int i = 0; i < m; ++i) {
    double row = 0;
    for (int j = 0; j < count(x); ++j) row += qp.rows[j * m + i] * x[j];
    worst = std::max({worst, qp.row_lower[i] - row, row - qp.row_upper[i]});
  }
  return worst;
}

double objective_at(const QpFile& qp, const Vector& x) {
  const int n = count(x);
  double sum = 0;
  for (int j = 0; j < n; ++j) {
    sum += qp.gradient[j] * x[j];
    for (int i = 0; i < n; ++i) sum += x[i] * qp.hessian[j * n + i] * x[j] / 2;
  }
  return sum;
}

void expect_optimum(const std::string& path, double optimum) {
  SCOPED_TRACE(path);
  const QpFile qp = read_qp_file(path);
  const QpSolution solution = solve(qp);
  ASSERT_STREQ(name(solution.status), "optimal");
  const double tolerance = 1e-6 * (optimum == 0 ? 1 : std::abs(optimum));
  EXPECT_LE(worst_violation(qp, solution.x), 1e-6);
  EXPECT_NEAR(objective_at(qp, solution.x), optimum, tolerance);
  EXPECT_NEAR(solution.objective, optimum, tolerance);
}

TEST(PublicQps, AllSolveWithTheDefaults) {
  const std::filesystem::path folder = PEDDPC_SOURCE_DIR "/../shared/qp";
  std::ifstream expected(folder / "expected.csv");
  if (!expected) GTEST_SKIP() << "the public problems are not in " << folder;

  int problems = 0;
  std::string line;
  std::getline(expected, line);  // name,n,m,cond_P,objective,source
  for (; std::getline(expected, line); ++problems) {
    const std::vector<std::string> cells = split(line, ',');
    expect_optimum(folder / (cells.at(0) + ".qp"), std::stod(cells.at(4)));
  }
  EXPECT_EQ(problems, 58);
}

}  // namespace
}  // namespace peddpc::tools
