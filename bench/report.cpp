#include "report.hpp"

#include <fmt/format.h>

#include <string>
#include <utility>

#include "work.hpp"

namespace peddpc::bench {
namespace {

using Cells = std::vector<std::string>;

constexpr const char* kNoDaqp = "no DAQP";
constexpr std::array kSolveNames = {"DAQP, from the factor", "DAQP, from least distance"};
constexpr std::array kTotalNames = {"Eigen + DAQP", "Eigen + DAQP, least distance"};

/// Prints nothing until it has a row. Its columns line up, so that it also reads well as text.
class Table {
 public:
  Table(std::string title, Cells heads) : title_(std::move(title)), rows_{std::move(heads)} {}

  void add(Cells cells) { rows_.push_back(std::move(cells)); }

  void print() const {
    if (rows_.size() == 1) return;
    std::vector<std::size_t> widths(rows_.front().size(), 3);
    for (const Cells& row : rows_) {
      for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
    }
    fmt::print("\n### {}\n\n", title_);
    for (const Cells& row : rows_) {
      for (std::size_t i = 0; i < row.size(); ++i) fmt::print("| {:{}} ", row[i], widths[i]);
      fmt::print("|\n");
      if (&row != &rows_.front()) continue;
      for (const std::size_t width : widths) fmt::print("|{:-<{}}", "", width + 2);
      fmt::print("|\n");
    }
  }

 private:
  std::string title_;
  std::vector<Cells> rows_;
};

/// At least three significant digits from 1 up, and no exponent.
std::string figure(double x) {
  if (x >= 100) return fmt::format("{:.0f}", x);
  return fmt::format("{:.{}f}", x, x >= 10 ? 1 : 2);
}

std::string whole(int x) {
  return std::to_string(x);
}

/// The cells before a spread, its own four, and the cells after it.
Cells around(Cells cells, const Spread& s, const Cells& after = {}) {
  for (const double us : {s.median, s.p99, s.worst, s.raw_maximum}) cells.push_back(figure(us));
  cells.insert(cells.end(), after.begin(), after.end());
  return cells;
}

void print_runs(const Results& results) {
  Table loops("Closed-loop ticks, in µs",
              {"Run", "Ticks", "Median", "p99", "Worst", "Raw maximum", "Worst priming",
               "Most iterations", "Ticks that branch", "Ticks at the limit"});
  Table growth("Growth, in µs", {"Run", "Channels", "N", "T", "Median", "p99", "Worst",
                                 "Raw maximum", "Worst priming", "Most iterations", "Memory, kB"});
  for (const MeasuredCase& c : results.cases) {
    if (!c.run) continue;
    const Run& run = *c.run;
    const Dimensions& d = run.scenario().controller.dimensions;
    const std::string priming = figure(run.priming().worst);
    const std::string iterations = whole(run.most_iterations());
    if (c.group == Group::growth) {
      growth.add(
          around({c.name, whole(d.inputs), whole(d.horizon), whole(d.window)}, run.planning(),
                 {priming, iterations, figure(static_cast<double>(run.memory_bytes()) / 1000)}));
    } else {
      loops.add(
          around({c.name, whole(run.planned_ticks())}, run.planning(),
                 {priming, iterations, whole(run.branched_ticks()), whole(run.limited_ticks())}));
    }
  }
  loops.print();
  growth.print();
}

void print_baselines(const Results& results) {
  Table parts("The usual way on the same ticks, in µs",
              {"Run", "Part", "Median", "p99", "Worst", "Raw maximum", "Median / peddpc's",
               "Worst / peddpc's"});
  Table checks("The largest differences from the usual way, in input units",
               {"Run", "Plane", "Input", "Most active bounds"});
  for (const MeasuredCase& c : results.cases) {
    if (!c.run || !c.baseline) continue;
    const Spread ours = c.run->planning();
    const Baseline& b = *c.baseline;
    const auto add = [&](const char* part, const std::vector<Time>& times) {
      if (times.empty()) return;
      const Spread s = spread(times);
      parts.add(around({c.name, part}, s,
                       {figure(s.median / ours.median), figure(s.worst / ours.worst)}));
    };
    add("Eigen: QP and its factor", b.condense);
    add("Eigen: excitation QR", b.decompose);
    for (const Handover h : kHandovers) add(kSolveNames[h], b.solve[h]);
    add("Eigen alone", eigen_alone(b));
    for (const Handover h : kHandovers) add(kTotalNames[h], with_daqp(b, h));
    const bool solved = !b.solve[factor].empty();
    checks.add({c.name, fmt::format("{:.0e}", b.plane_difference),
                solved ? fmt::format("{:.0e}", b.input_difference) : kNoDaqp,
                solved ? whole(b.most_active_bounds) : kNoDaqp});
  }
  parts.print();
  checks.print();
}

/// The last table: each ratio beside its target.
class Targets {
 public:
  /// How many times faster the library is. `theirs` is empty without DAQP.
  void faster(const std::string& what, double Spread::*statistic, const Run& run,
              const std::vector<Time>& theirs, int target) {
    if (theirs.empty()) return without_daqp(what, fmt::format(">= {}", target));
    const double ours = run.planning().*statistic;
    const double other = spread(theirs).*statistic;
    table_.add({what, figure(other), figure(ours), figure(other / ours),
                fmt::format(">= {}", target), verdict(other >= target * ours)});
  }

  void at_most(const std::string& what, double a, double b, double target) {
    table_.add({what, figure(a), figure(b), figure(a / b), fmt::format("<= {}", target),
                verdict(a <= target * b)});
  }

  void without_daqp(const std::string& what, const std::string& target) {
    table_.add({what, "", "", "", target, kNoDaqp});
  }

  void print() const { table_.print(); }

 private:
  static const char* verdict(bool met) { return met ? "met" : "MISSED"; }

  Table table_{"Targets", {"Ratio, of µs unless stated", "A", "B", "A / B", "Target", "Verdict"}};
};

void judge_ticks(const Results& results, Targets& targets) {
  const auto each = [&](const char* statistic, double Spread::*field, const char* peer, auto times,
                        int target) {
    for (const MeasuredCase& c : results.cases) {
      if (c.group != Group::compared || !c.run || !c.baseline) continue;
      // The paper's example is the quiet run. Only the worst tick has a target on the others.
      if (field == &Spread::median && c.name != "quiet") continue;
      targets.faster(fmt::format("{}, {}: {} / peddpc", statistic, c.name, peer), field, *c.run,
                     times(*c.baseline), target);
    }
  };
  each("Median", &Spread::median, "Eigen alone", eigen_alone, 20);
  for (const Handover h : kHandovers) {
    const auto total = [h](const Baseline& b) { return with_daqp(b, h); };
    each("Median", &Spread::median, kTotalNames[h], total, 50);
    each("Worst", &Spread::worst, kTotalNames[h], total, 8);
  }
}

void judge_windows(const Results& results, Targets& targets) {
  const auto find = [&](const char* name) -> const std::optional<Run>& {
    return std::ranges::find(results.cases, name, &Case::name)->run;
  };
  const auto& a = find("window_3000");
  const auto& b = find("window_300");
  if (!a || !b) return;
  targets.at_most("Median: T = 3000 / T = 300", a->planning().median, b->planning().median, 5);
  targets.at_most("Worst: T = 3000 / T = 300", a->planning().worst, b->planning().worst, 5);
  targets.at_most("Memory, kB: T = 3000 / T = 300", static_cast<double>(a->memory_bytes()) / 1000,
                  static_cast<double>(b->memory_bytes()) / 1000, 5);
}

/// Turns work into time at the pace of a quiet tick of the same shape: the quiet run's median, or
/// for another shape its own fastest planned tick.
void print_bound(const Results& results, Targets& targets) {
  const auto& quiet = std::ranges::find(results.cases, "quiet", &Case::name)->run;
  if (!quiet) return;

  Table table("The bound on a tick, in µs",
              {"Run", "Worst", "Bound at its most iterations", "Largest time / bound"});
  double largest = 0;
  for (const MeasuredCase& c : results.cases) {
    if (!c.run) continue;
    const Work work(c.run->scenario().controller.dimensions);
    const auto fastest = std::ranges::min_element(c.run->times().begin() + c.run->window(),
                                                  c.run->times().end(), {}, &Time::least);
    const bool same_shape = c.run->memory_bytes() == quiet->memory_bytes();
    const double us_per_work =
        (same_shape ? quiet->planning().median : fastest->least) / work.quiet();
    double share = 0;
    for (const tools::Tick& tick : c.run->ticks()) {
      const double bound = us_per_work * work.bound(tick.decision.iterations);
      share = std::max(share, c.run->times()[tick.k].least / bound);
    }
    table.add({c.name, figure(c.run->planning().worst),
               figure(us_per_work * work.bound(c.run->most_iterations())), figure(share)});
    largest = std::max(largest, share);
  }
  table.print();
  targets.at_most("Any tick: time / its bound", largest, 1, 1);
}

/// The geometric mean takes in every problem, solved or not.
void print_solvers(const Results& results, Targets& targets) {
  Table each("The solver alone: median of cold set-up and solve, in µs",
             {"Problem", "peddpc", "DAQP"});
  Table totals("The solver alone: totals", {"Solver", "Passed", "Geometric mean, µs"});
  const auto cell = [](const QpAttempts& a) -> std::string {
    if (a.times_us.empty()) return kNoDaqp;
    return figure(quantile(a.times_us, 0.5)) + (a.passed ? "" : " (failed)");
  };
  const auto total = [&](const char* solver, QpAttempts PublicQp::*attempts) {
    int tried = 0;
    int passed = 0;
    double logs = 0;
    for (const PublicQp& qp : results.qps) {
      if ((qp.*attempts).times_us.empty()) continue;
      ++tried;
      passed += (qp.*attempts).passed ? 1 : 0;
      logs += std::log(quantile((qp.*attempts).times_us, 0.5));
    }
    if (tried == 0) return 0.0;
    const double mean = std::exp(logs / tried);
    totals.add({solver, fmt::format("{} of {}", passed, tried), figure(mean)});
    return mean;
  };
  for (const PublicQp& qp : results.qps) {
    if (!qp.ours.times_us.empty()) each.add({qp.name, cell(qp.ours), cell(qp.daqp)});
  }
  const double ours = total("peddpc", &PublicQp::ours);
  const double daqp = total("DAQP", &PublicQp::daqp);
  const char* what = "Solver alone, geometric mean: peddpc / DAQP";
  if (daqp > 0) {
    targets.at_most(what, ours, daqp, 1.5);
  } else if (ours > 0) {
    targets.without_daqp(what, "<= 1.5");
  }
  each.print();
  totals.print();
}

void print_peak(const Peak& peak) {
  if (peak.vector_bits == 0) return;
  Table table("The arithmetic limit of one core, without FMA",
              {"Vector bits", "Multiplies and adds per ns, in double"});
  table.add({whole(peak.vector_bits), figure(peak.operations_per_us / 1000)});
  table.print();
}

}  // namespace

void print_report(const Results& results) {
  Targets targets;
  judge_ticks(results, targets);
  judge_windows(results, targets);
  print_solvers(results, targets);
  print_baselines(results);
  print_runs(results);
  print_bound(results, targets);
  print_peak(results.peak);
  targets.print();
}

}  // namespace peddpc::bench
