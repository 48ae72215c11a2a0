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
  Table growth("Growth, in µs",
               {"Run", "Channels", "N", "T", "Median", "p99", "Worst", "Raw maximum",
                "Worst priming", "Most iterations", "Memory, kB", "Worst / that at T = 300"});
  const auto& paper = std::ranges::find(results.cases, "window_300", &Case::name)->run;
  for (const MeasuredCase& c : results.cases) {
    if (!c.run || c.group == Group::automatic) continue;
    const Run& run = *c.run;
    const Dimensions& d = run.scenario().controller.dimensions;
    const std::string priming = figure(run.priming().worst);
    const std::string iterations = whole(run.most_iterations());
    if (c.group == Group::growth) {
      growth.add(
          around({c.name, whole(d.inputs), whole(d.horizon), whole(d.window)}, run.planning(),
                 {priming, iterations, figure(static_cast<double>(run.memory_bytes()) / 1000),
                  paper ? figure(run.planning().worst / paper->planning().worst) : ""}));
    } else {
      loops.add(
          around({c.name, whole(run.planned_ticks())}, run.planning(),
                 {priming, iterations, whole(run.branched_ticks()), whole(run.limited_ticks())}));
    }
  }
  loops.print();
  growth.print();
}

/// The worst is over every tick, since one that probes also fits a model.
void print_auto(const Results& results) {
  Table table("The auto method, in µs",
              {"Run", "Learning ticks", "Median learning", "Worst", "Raw maximum",
               "Most iterations", "Window's median / it", "Window's worst / it"});
  for (const MeasuredCase& c : results.cases) {
    if (!c.run || c.group != Group::automatic) continue;
    const std::vector<Time> learning = c.run->learning_times();
    const double median = spread(learning).median;
    const Spread all = spread(c.run->times());
    const auto& window = std::ranges::find(results.cases, c.counterpart, &Case::name)->run;
    table.add({c.name, whole(tools::count(learning)), figure(median), figure(all.worst),
               figure(all.raw_maximum), whole(c.run->most_iterations()),
               window ? figure(window->planning().median / median) : "",
               window ? figure(window->planning().worst / all.worst) : ""});
  }
  table.print();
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

/// The last table.
void print_ratios(const Results& results) {
  Table table("How many times faster peddpc is",
              {"Run", "Median: Eigen alone", "Eigen + DAQP", "From least distance",
               "Worst: Eigen + DAQP", "From least distance"});
  for (const MeasuredCase& c : results.cases) {
    if (!c.run || !c.baseline) continue;
    const Spread ours = c.run->planning();
    const auto ratio = [&](const std::vector<Time>& theirs, double Spread::*statistic) {
      return theirs.empty() ? std::string(kNoDaqp)
                            : figure(spread(theirs).*statistic / ours.*statistic);
    };
    Cells cells = {c.name, ratio(eigen_alone(*c.baseline), &Spread::median)};
    for (const auto statistic : {&Spread::median, &Spread::worst}) {
      for (const Handover h : kHandovers)
        cells.push_back(ratio(with_daqp(*c.baseline, h), statistic));
    }
    table.add(std::move(cells));
  }
  table.print();
}

/// The time of a quiet tick of a run's shape. For the auto method that is its own median learning
/// tick. For the window method it is the quiet run's median, or for another shape its own fastest
/// planned tick; without the quiet run there is none.
std::optional<double> quiet_us(const Run& run, const std::optional<Run>& quiet) {
  if (tools::is_auto(run.scenario().controller.dimensions))
    return spread(run.learning_times()).median;
  if (!quiet) return {};
  if (run.memory_bytes() == quiet->memory_bytes()) return quiet->planning().median;
  return std::ranges::min_element(run.times().begin() + run.first_planned(), run.times().end(), {},
                                  &Time::least)
      ->least;
}

/// Turns work into time at the pace of a quiet tick.
void print_bound(const Results& results) {
  const auto& quiet = std::ranges::find(results.cases, "quiet", &Case::name)->run;
  Table table("The bound on a tick at a run's most iterations, in µs",
              {"Run", "Worst", "Bound", "Bound / worst", "Bound from the products", "It / worst",
               "Any tick / its bound"});
  for (const MeasuredCase& c : results.cases) {
    if (!c.run) continue;
    const std::optional<double> us = quiet_us(*c.run, quiet);
    if (!us) continue;
    const Work work(c.run->scenario().controller.dimensions);
    const double us_per_work = *us / work.quiet();
    double share = 0;
    for (const tools::Tick& tick : c.run->ticks()) {
      const double bound = us_per_work * work.bound(tick.decision.iterations);
      share = std::max(share, c.run->times()[tick.k].least / bound);
    }
    const double worst = spread(c.run->times()).worst;
    const double bound = us_per_work * work.bound(c.run->most_iterations());
    const std::optional<double> lower = work.bound_from_products(c.run->most_iterations());
    table.add({c.name, figure(worst), figure(bound), figure(bound / worst),
               lower ? figure(us_per_work * *lower) : "",
               lower ? figure(us_per_work * *lower / worst) : "", figure(share)});
  }
  table.print();
}

/// The geometric mean takes in every problem, solved or not.
void print_solvers(const Results& results) {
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
    if (tried == 0) return;
    totals.add({solver, fmt::format("{} of {}", passed, tried), figure(std::exp(logs / tried))});
  };
  for (const PublicQp& qp : results.qps) {
    if (!qp.ours.times_us.empty()) each.add({qp.name, cell(qp.ours), cell(qp.daqp)});
  }
  total("peddpc", &PublicQp::ours);
  total("DAQP", &PublicQp::daqp);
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
  print_solvers(results);
  print_baselines(results);
  print_runs(results);
  print_auto(results);
  print_bound(results);
  print_peak(results.peak);
  print_ratios(results);
}

}  // namespace peddpc::bench
