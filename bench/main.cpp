// The benchmark program. Progress goes to standard error, and the tables to standard output. It
// exits with 1 if a check fails.
//
//   tick/CASE      the library's closed loop      qp/PROBLEM  the solver alone, beside DAQP
//   baseline/CASE  the usual way on those ticks   peak        the arithmetic limit
#include <benchmark/benchmark.h>

#include <exception>
#include <functional>
#include <iostream>
#include <utility>

#include "report.hpp"

namespace peddpc::bench {
namespace {

/// Google Benchmark chooses what runs and counts the repeats. The work times itself, tick by tick,
/// and returns its figure so far in microseconds.
class Measurement final : public benchmark::Fixture {
 public:
  Measurement(const std::string& name, int repeats, std::function<double()> work, bool& failed)
      : work_(std::move(work)), failed_(failed) {
    SetName(name.c_str());
    Iterations(repeats)->Unit(benchmark::kMillisecond);
  }

 private:
  void BenchmarkCase(benchmark::State& state) override {
    try {
      while (state.KeepRunning()) state.counters["us"] = work_();
    } catch (const std::exception& error) {
      state.SkipWithError(error.what());
      failed_ = true;
    }
  }

  std::function<double()> work_;
  bool& failed_;
};

double repeat_run(MeasuredCase& c) {
  if (!c.run) return c.run.emplace(c.record()).planning().median;
  c.run->repeat();
  return c.run->planning().median;
}

/// Both sides take turns, and so meet the same load. A replay that fails leaves no figures behind.
double repeat_baseline(MeasuredCase& c) {
  repeat_run(c);
  Baseline baseline = std::exchange(c.baseline, std::nullopt).value_or(Baseline{});
  replay(c.run.value(), baseline);
  return spread(eigen_alone(c.baseline.emplace(std::move(baseline)))).median;
}

double repeat_peak(Peak& best) {
  best = std::ranges::max(best, measure_peak(), {}, &Peak::operations_per_us);
  return 1e6 / best.operations_per_us;  // For a million operations.
}

void register_all(Results& results, bool& failed) {
  const auto add = [&](const std::string& name, int repeats, std::function<double()> work) {
    // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the registry owns it.
    benchmark::internal::RegisterBenchmarkInternal(
        new Measurement(name, repeats, std::move(work), failed));
  };
  for (MeasuredCase& c : results.cases) {
    add("tick/" + c.name, 10, [&c] { return repeat_run(c); });
    if (c.group != Group::compared && c.group != Group::smoke) continue;
    add("baseline/" + c.name, 5, [&c] { return repeat_baseline(c); });
  }
  for (PublicQp& qp : results.qps) {
    add("qp/" + qp.name, 1, [&qp] {
      time_qp(qp);
      return quantile(qp.ours.times_us, 0.5);
    });
  }
  add("peak", 200, [&results] { return repeat_peak(results.peak); });
}

bool run_all() {
  Results results;
  for (const Case& c : all_cases()) results.cases.push_back({c});
  results.qps = list_qps(PEDDPC_ROOT "/../shared/qp");
  if (results.qps.empty()) std::cerr << "There is no ../shared/qp: the solver alone is skipped.\n";

  bool failed = false;
  register_all(results, failed);
  benchmark::ConsoleReporter progress(benchmark::ConsoleReporter::OO_None);
  progress.SetOutputStream(&std::cerr);
  const bool ran = benchmark::RunSpecifiedBenchmarks(&progress) > 0;
  print_report(results);
  if (failed) std::cerr << "A check failed: see ERROR OCCURRED above.\n";
  return ran && !failed;
}

}  // namespace
}  // namespace peddpc::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  return peddpc::bench::run_all() ? 0 : 1;
}
