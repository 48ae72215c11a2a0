// Shares the loops among threads. Each loop has its own dice and its own place for a result.
#include "trials.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <fstream>
#include <ostream>
#include <stdexcept>
#include <string>
#include <thread>

#include "controller.hpp"
#include "day.hpp"
#include "dice.hpp"
#include "pid.hpp"

namespace peddpc::fleet {
namespace {

std::vector<Loop> chosen_loops(const Options& options) {
  std::vector<Loop> loops;
  for (int i = 0; i < options.count; ++i) {
    const Loop loop = draw_loop(options.first + i);
    if (options.kind.empty() || loop.kind == options.kind) loops.push_back(loop);
  }
  if (loops.empty())
    throw BadUsage("no loop drawn is of the kind " + options.kind + "; raise --count");
  return loops;
}

/// A person's guess: each number is too large or too small by a factor. A negative one also turns
/// the gain's sign.
Model guess_at(const Model& model, double factor, int seed) {
  Dice dice(seed);
  const auto off = [&](double x) {
    return dice.heads() ? x * std::abs(factor) : x / std::abs(factor);
  };
  return {off(factor < 0 ? -model.gain : model.gain), off(model.lag), off(model.second_lag),
          off(model.dead_time)};
}

/// `csv` may be null.
Result run_trial(const Loop& loop, const Options& options, std::ostream* csv) {
  const Day day = draw_day(loop, options.ramps);
  const bool traced = csv != nullptr;
  Trace ours;
  Trace pid;
  Alarms alarms;
  Usage usage = options.usage;
  if (options.from_model || options.guess != 0) {
    const Model model = model_after(loop, day, usage);
    usage.model = options.guess == 0 ? model : guess_at(model, options.guess, loop.number + 77);
  }
  const Score score = score_day(loop, day, options.usage.faster, traced ? &ours : nullptr,
                                make_control(loop, usage, alarms));
  const Result result{loop, score, score_tuned_pid(loop, day, traced ? &pid : nullptr), alarms};
  if (!traced) return result;
  *csv << "setpoint,input,output,pid_input,pid_output\n";
  for (std::size_t k = 0; k < ours.size(); ++k) {
    *csv << day.setpoints[k] << ',' << ours[k].input << ',' << ours[k].output << ',' << pid[k].input
         << ',' << pid[k].output << '\n';
  }
  return result;
}

/// Calls `work(i)` for each loop, and then throws the first failure.
template <class Work>
void share_out(const std::vector<Loop>& loops, std::size_t threads, const Work& work) {
  std::vector<std::string> failures(loops.size());
  std::atomic<std::size_t> next{0};
  std::vector<std::thread> workers(std::min(threads, loops.size()));
  for (std::thread& worker : workers) {
    worker = std::thread([&] {
      for (std::size_t i = next++; i < loops.size(); i = next++) {
        try {
          work(i);
        } catch (const std::exception& error) {
          failures[i] = "loop " + std::to_string(loops[i].number) + ": " + error.what();
        }
      }
    });
  }
  for (std::thread& worker : workers) worker.join();
  for (const std::string& failure : failures) {
    if (!failure.empty()) throw std::runtime_error(failure);
  }
}

}  // namespace

std::vector<Result> run_trials(const Options& options) {
  const std::vector<Loop> loops = chosen_loops(options);
  std::ofstream csv;
  if (!options.trace.empty()) csv.open(options.trace);
  const auto check_csv = [&] {
    if (!csv) throw BadUsage("--trace: cannot write " + options.trace);
  };
  check_csv();

  std::vector<Result> results(loops.size());
  share_out(loops, options.threads, [&](std::size_t i) {
    results[i] = run_trial(loops[i], options, i == 0 && csv.is_open() ? &csv : nullptr);
  });
  if (csv.is_open()) csv.close();
  check_csv();
  return results;
}

std::vector<Outcome> run_ordeal(const Options& options) {
  const std::vector<Loop> loops = chosen_loops(options);
  std::vector<Outcome> outcomes(loops.size());
  share_out(loops, options.threads, [&](std::size_t i) {
    outcomes[i] = {loops[i], options.ordeal->passes(loops[i], options.usage)};
  });
  return outcomes;
}

}  // namespace peddpc::fleet
