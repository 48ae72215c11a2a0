#include "log/time_columns.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "log/units.hpp"

namespace peddpc::tools {
namespace {

/// How a column moves over the first rows.
struct Trend {
  int values = 0;
  int rises = 0;
  int falls = 0;

  /// Both allow for a few faults.
  [[nodiscard]] bool one_way() const { return rises > 5 * falls || falls > 5 * rises; }
  [[nodiscard]] bool always_rising() const {
    return values > 2 && 5 * rises > 4 * (values - 1) && rises > 20 * falls;
  }
};

Trend trend_of(Vector times) {
  std::erase_if(times, [](double time) { return std::isnan(time); });
  Trend trend{count(times)};
  for (int k = 1; k < count(times); ++k) {
    trend.rises += static_cast<int>(times[k] > times[k - 1]);
    trend.falls += static_cast<int>(times[k] < times[k - 1]);
  }
  return trend;
}

/// The first rows of the first columns. A channel has no trend, so that it is never a clock.
struct Heads {
  std::vector<ColumnValues> columns;
  std::vector<Trend> trends;
};

Heads heads_of(const LogTable& table, const std::vector<int>& channels) {
  std::vector<int> indices(std::min(count(table.columns), 100));
  std::iota(indices.begin(), indices.end(), 0);
  Heads heads{table.read(indices, 2000), {}};
  for (const int i : indices) {
    const bool taken = std::ranges::count(channels, i) > 0;
    heads.trends.push_back(taken ? Trend() : trend_of(heads.columns[i].values));
  }
  return heads;
}

std::optional<int> main_clock(const LogTable& table, const Heads& heads) {
  const auto& [columns, trends] = heads;
  // Of several stamps, the one that moves most often. A date stands still, and another clock may
  // start late.
  std::optional<int> finest;
  const auto moves = [&](int i) { return heads.trends[i].rises + heads.trends[i].falls; };
  for (int i = 0; i < count(columns); ++i) {
    if (columns[i].stamps && trends[i].one_way() && (!finest || moves(i) >= moves(*finest)))
      finest = i;
  }
  if (finest) return finest;
  for (int i = 0; i < count(columns); ++i) {
    if (named_like_time(table.columns[i].name) && trends[i].one_way()) return i;
  }
  for (int i = 0; i < count(columns); ++i) {
    if (scaled_unit(columns[i].unit).base == "s" && trends[i].always_rising()) return i;
  }
  for (int i = 0; i < count(columns); ++i) {
    const Vector& values = columns[i].values;
    if (2 * std::ranges::count_if(values, [](double x) { return std::isnan(x); }) >= count(values))
      continue;
    return trends[i].always_rising() ? std::optional(i) : std::nullopt;
  }
  return {};
}

/// Stamps, or a time by its name, as the main clock is. TwinCAT gives all its clocks one name.
bool is_clock_like(int main, int column, const LogTable& table, const Heads& heads) {
  if (column == main) return true;
  const std::string& name = table.columns[column].name;
  const std::string& main_name = table.columns[main].name;
  const Trend& trend = heads.trends[column];
  if (heads.columns[column].stamps != heads.columns[main].stamps) return false;
  if (heads.columns[column].stamps) return trend.one_way();
  const bool named = named_like_time(name) || (!name.empty() && name == main_name);
  return named && trend.rises > 20 * trend.falls && 2 * trend.rises >= trend.values;
}

}  // namespace

bool named_like_time(std::string_view name) {
  const std::string_view first_word = name.substr(0, name.find_first_of(" _([/0123456789"));
  // Not "T1", which is mostly a temperature.
  return first_word == "t" || name.ends_with(".t") ||
         mentions(name.substr(0, name.find_last_not_of("0123456789") + 1),
                  "time timestamp tout elapsed zeit tiempo tempo temps millis micros seconds");
}

std::vector<int> find_time_columns(const LogTable& table, const std::vector<int>& channels) {
  const auto for_all = [&](int clock) { return std::vector(channels.size(), clock); };
  if (table.clock) return for_all(*table.clock);
  const Heads heads = heads_of(table, channels);
  const auto main = main_clock(table, heads);
  if (!main) return {};
  std::vector<int> clocks;
  for (int i = 0; table.numbered && i < count(heads.columns); ++i) {
    if (is_clock_like(*main, i, table, heads)) clocks.push_back(i);
  }
  if (clocks.empty()) return for_all(*main);
  const bool clocks_lead = clocks.front() < std::ranges::min(channels);
  std::vector<int> own;
  for (const int channel : channels) {
    const auto next = std::ranges::upper_bound(clocks, channel);
    own.push_back(clocks_lead || next == clocks.end() ? next[-1] : *next);
  }
  const bool several = std::ranges::count(own, own.front()) < count(own);
  return several ? own : for_all(*main);
}

}  // namespace peddpc::tools
