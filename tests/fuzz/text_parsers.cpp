// The parsers of users' files, from the bytes on disk on.
#include <sys/mman.h>
#include <unistd.h>

#include "harnesses.hpp"
#include "log/log.hpp"
#include "qp/qp_file.hpp"
#include "scenario/scenario.hpp"

namespace peddpc::fuzz {
namespace {

/// The path of a file in memory, which holds the input until the next call.
std::string file_with(Input input) {
  static const int file = memfd_create("input", 0);
  expect(ftruncate(file, 0) == 0 &&
         pwrite(file, input.data(), input.size(), 0) == std::ssize(input));
  return "/proc/self/fd/" + std::to_string(file);
}

}  // namespace

void log(Input input) {
  const bool by_name = input.size() % 4 == 0;
  const tools::Log read =
      tools::read_log({file_with(input), by_name ? "u" : "2", by_name ? "y" : "3"});
  for (int k = 0; k < read.samples(); ++k) {
    const bool finite = tools::all_finite(sample_of(read.inputs, k)) &&
                        tools::all_finite(sample_of(read.outputs, k));
    expect(read.streak[k] <= k + 1 && (finite || read.streak[k] == 0));
  }
  expect(read.sample_time.value_or(1) > 0 && std::isfinite(read.sample_time.value_or(1)));
}

void scenario(Input input) {
  const tools::Scenario read = tools::read_scenario({file_with(input)});
  expect(!check(read.controller.dimensions) && read.score_last <= read.steps);
}

void qp(Input input) {
  const tools::QpSolution solution = solve(tools::read_qp_file(file_with(input)));
  expect(solution.status != QpStatus::optimal || tools::all_finite(solution.x));
}

}  // namespace peddpc::fuzz
