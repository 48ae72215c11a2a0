#include "log/long_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "log/faults.hpp"
#include "log/scan.hpp"
#include "log/series_table.hpp"
#include "log/stamps.hpp"
#include "log/time_columns.hpp"

namespace peddpc::tools {
namespace {

constexpr std::size_t kMostSeries = 10'000;

/// What the columns under one header are for.
struct Roles {
  std::vector<std::string> names;
  int time = -1;
  int value = -1;
  std::vector<int> keys;    ///< Together they name a series.
  std::vector<int> extras;  ///< More values of it, such as a thermostat's present temperature.
  bool named = false;       ///< The header says which is the key, or which the value.
  bool exported = false;    ///< The header is Home Assistant's or InfluxDB's.

  /// The first of these that the header has, or −1.
  [[nodiscard]] int find(std::string_view words) const {
    for (const std::string_view word : split_cells(words, ' ')) {
      for (int i = 0; i < count(names); ++i) {
        if (lower_case(names[i]) == word) return i;
      }
    }
    return -1;
  }
  [[nodiscard]] bool complete() const {
    return time >= 0 && !keys.empty() && (value >= 0 || !extras.empty());
  }
};

/// All but its own columns are tags.
Roles influx_roles(std::vector<std::string> names) {
  Roles roles{std::move(names), -1, -1, {}, {}, true, true};
  roles.time = roles.find("_time");
  roles.value = roles.find("_value");
  if (const int first = roles.find("_measurement"); first >= 0) roles.keys.push_back(first);
  for (int i = 0; i < count(roles.names); ++i) {
    const std::string name = lower_case(roles.names[i]);
    if (!name.starts_with('_') && !is_one_of(name, "result table ")) roles.keys.push_back(i);
  }
  if (const int last = roles.find("_field"); last >= 0) roles.keys.push_back(last);
  return roles;
}

int time_column(const Roles& roles, const Layout& layout, const std::optional<std::string>& given) {
  int time = given ? roles.find(lower_case(*given)) : roles.find("last_changed last_updated");
  const auto look_for = [&](const auto& fits) {
    for (int i = 0; time < 0 && i < count(layout.kinds); ++i) time = fits(i) ? i : -1;
  };
  // Without a name, the last of several in a row, since a time of day follows its date.
  const auto is_stamp = [&](int i) {
    return i < count(layout.kinds) && layout.kinds[i] == CellKind::stamp;
  };
  look_for([&](int i) { return is_stamp(i) && named_like_time(roles.names[i]); });
  look_for([&](int i) { return is_stamp(i) && !is_stamp(i + 1); });
  look_for([&](int i) { return is_value(layout.kinds[i]) && named_like_time(roles.names[i]); });
  look_for([&](int i) { return is_value(layout.kinds[i]) && layout.header == 0 && i == 0; });
  return time;
}

Roles roles_of(const Layout& layout, const std::optional<std::string>& given_time = {}) {
  constexpr std::string_view kKeys =
      "entity_id entity name tags tag tagname series topic sensor sensor_id device metric variable "
      "signal channel key field measurement parameter";
  Roles roles{layout.names, -1, -1, {}, {}};
  if (roles.find("_time") >= 0 && roles.find("_value") >= 0) return influx_roles(layout.names);
  roles.exported = roles.find("entity_id") >= 0 && roles.find("state") >= 0;
  roles.time = time_column(roles, layout, given_time);
  roles.value = roles.find("value val reading state");
  int first_text = -1;
  for (int i = 0; i < count(layout.kinds); ++i) {
    const CellKind kind = layout.kinds[i];
    if (i == roles.time || i == roles.value || kind == CellKind::stamp) continue;
    if (!is_value(kind) && is_one_of(lower_case(roles.names[i]), kKeys)) {
      roles.keys.push_back(i);
    } else if (is_value(kind) || roles.exported) {
      roles.extras.push_back(i);
    } else if (kind == CellKind::text && first_text < 0) {
      first_text = i;
    }
  }
  roles.named = roles.value >= 0 || !roles.keys.empty();
  if (roles.keys.empty() && first_text >= 0) roles.keys.push_back(first_text);
  if (roles.value < 0 && roles.extras.size() == 1) {
    roles.value = roles.extras.front();
    roles.extras.clear();
  }
  return roles;
}

/// The cells of the rows, sorted by series.
class SeriesCollector {
 public:
  using Key = std::vector<std::string>;
  struct Cells {
    Key key;
    std::string extra;      ///< The name of its column, if that is not the value's.
    std::vector<int> rows;  ///< Among `times`.
    std::vector<Line> values;
  };

  void add(const LineCells& cells, int line, const Roles& roles) {
    const auto cell = [&](int i) { return i < count(cells) ? cells[i] : std::string_view(); };
    Key key;
    for (const int i : roles.keys) {
      if (!cell(i).empty()) key.emplace_back(cell(i));
    }
    if (key.empty()) {
      skipped.push_back(line);
      return;
    }
    const auto note = [&](int column, const std::string& extra) {
      const auto [place, is_new] = places_.try_emplace({key, extra}, series.size());
      if (is_new) series.push_back({key, extra, {}, {}});
      series[place->second].rows.push_back(count(times));
      series[place->second].values.push_back({cell(column), line});
    };
    if (roles.value >= 0) note(roles.value, "");
    for (const int i : roles.extras) {
      if (!cell(i).empty()) note(i, roles.names[i]);
    }
    times.push_back({cell_with_date(cells, roles.time), line});
  }

  /// Without the parts that all series have, which the alias keeps.
  [[nodiscard]] ColumnNames names_of(const Cells& cells) const {
    Key own = cells.key;
    std::erase_if(own, [&](const std::string& part) {
      return std::ranges::all_of(
          series, [&](const Cells& other) { return std::ranges::count(other.key, part) > 0; });
    });
    const auto joined = [&](const Key& parts) {
      return fmt::format("{}{}{}", fmt::join(parts, "."), cells.extra.empty() ? "" : ".",
                         cells.extra);
    };
    return {joined(own.empty() ? cells.key : own), joined(cells.key)};
  }

  std::vector<Cells> series;
  std::vector<Line> times;
  std::vector<int> skipped;

 private:
  std::map<std::pair<Key, std::string>, std::size_t> places_;
};

/// Times of day start again with each series.
Vector times_of(const SeriesCollector::Cells& cells, const std::vector<Line>& texts,
                const ColumnValues& all) {
  const auto first = parse_stamp(texts[cells.rows.front()].text);
  const bool undated = all.stamps && first && !first->dated();
  Vector times;
  std::vector<Line> own;
  for (const int row : cells.rows) {
    times.push_back(all.values[row]);
    if (undated) own.push_back(texts[row]);
  }
  return undated ? stamp_seconds(own) : times;
}

}  // namespace

bool is_long_table(const Layout& layout) {
  const Roles roles = roles_of(layout);
  return roles.complete() && (roles.exported || roles.extras.empty()) &&
         (roles.named || layout.header == 0);
}

std::unique_ptr<LogTable> read_long_table(std::span<const Line> lines, const Layout& layout,
                                          const LogSource& source) {
  Roles roles = roles_of(layout, source.time);
  if (!roles.complete()) return {};
  const std::string time_name = roles.names[roles.time].empty() ? "time" : roles.names[roles.time];
  const auto names_time = [&](std::string_view cell) {
    return cell.size() == time_name.size() && lower_case(cell) == lower_case(time_name);
  };
  SeriesCollector collector;
  for (const Line& line : lines) {
    if (line.number <= layout.header || comment_text(line.text)) continue;
    const LineCells cells = layout.cells_of(line);
    // InfluxDB starts a table with a new header whenever the tags or the type of value change.
    if (layout.header == 0 || std::ranges::none_of(cells, names_time)) {
      collector.add(cells, line.number, roles);
    } else if (lower_case(time_name) == "_time") {
      roles = influx_roles({cells.begin(), cells.end()});
    }
    if (collector.series.size() > kMostSeries) return {};
  }

  const Notation notation{source.decimal, layout.decimal, layout.separator};
  const ColumnValues all_times = read_values(collector.times, notation);
  auto table = std::make_unique<SeriesTable>(time_name, all_times, notation);
  table->numbered = false;
  for (const SeriesCollector::Cells& cells : collector.series) {
    const Vector times = times_of(cells, collector.times, all_times);
    std::vector<SeriesTable::Entry> entries;
    for (int k = 0; k < count(times); ++k) {
      if (!std::isnan(times[k])) {
        entries.push_back({times[k], cells.values[k]});
      } else if (cells.extra.empty() || roles.value < 0) {
        collector.skipped.push_back(cells.values[k].number);
      }
    }
    if (!entries.empty()) table->add_column(collector.names_of(cells), std::move(entries));
  }
  Warner{source.path, table->warnings}(collector.skipped,
                                       "has no name or no readable time; it is skipped");
  if (table->columns.size() == 1) return {};
  return table;
}

}  // namespace peddpc::tools
