#include "replay/replay_csv.hpp"

#include <fmt/format.h>

#include <cmath>

namespace peddpc::tools {
namespace {

std::string header_pairs(const std::vector<LogChannel>& channels, const char* other) {
  std::string cells;
  for (const LogChannel& channel : channels) {
    std::string name;
    for (const char c : channel.name) name.append(c == '"' ? 2 : 1, c);
    cells += fmt::format(R"(,"logged {0}","{1} {0}")", name, other);
  }
  return cells;
}

std::string value_pairs(const Vector& logged, const Vector& other) {
  std::string cells;
  for (int i = 0; i < count(logged); ++i) {
    cells += ',' + (std::isnan(logged[i]) ? "" : fmt::to_string(logged[i]));
    cells += ',' + (other.empty() ? "" : fmt::to_string(other[i]));
  }
  return cells;
}

}  // namespace

std::string replay_csv_header(const Log& log) {
  return fmt::format("k,line,status{}{}\n", header_pairs(log.inputs, "planned"),
                     header_pairs(log.outputs, "predicted"));
}

std::string replay_csv_row(const Log& log, const ReplayTick& tick) {
  const int k = tick.sample;
  return fmt::format("{},{},{}{}{}\n", k, log.lines[k], name(tick.status),
                     value_pairs(sample_of(log.inputs, k), tick.input),
                     value_pairs(sample_of(log.outputs, k), tick.prediction));
}

}  // namespace peddpc::tools
