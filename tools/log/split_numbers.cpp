#include "log/split_numbers.hpp"

#include <algorithm>

#include "io/arrays.hpp"
#include "log/scan.hpp"

namespace peddpc::tools {
namespace {

bool may_be_one_number(std::string_view before, std::string_view after) {
  take(before, "-");
  return !before.empty() && before.size() <= 3 && before != "0" &&
         after.begin() == before.end() + 1 && std::ranges::all_of(before, is_digit) &&
         std::ranges::find_if_not(after, is_digit) - after.begin() == 3;
}

}  // namespace

void SplitNumbers::add(const LineCells& row, int line) {
  Tally seen;
  int fewest = count(row);
  for (std::size_t i = 1; i < row.size(); ++i) {
    if (!may_be_one_number(row[i - 1], row[i])) continue;
    --fewest;
    if (!seen.zero) seen = {0, {{row[i - 1].begin(), row[i].end()}, line}, row[i].front() == '0'};
  }
  Tally& tally = tallies_[{count(row), fewest}];
  if (tally.rows == 0 || (seen.zero && !tally.zero)) tally = {tally.rows, seen.example, seen.zero};
  ++tally.rows;
}

std::optional<SplitNumbers::Finding> SplitNumbers::find(int columns) const {
  int fitting = 0;
  int longer = 0;
  int explained = 0;
  const Tally* best = nullptr;
  for (const auto& [cells, tally] : tallies_) {
    const auto [written, fewest] = cells;
    // A single short row may only have been cut off.
    if (columns == 0 && tally.rows > 1) columns = written;
    if (columns == 0 || written < columns) continue;
    (written == columns ? fitting : longer) += tally.rows;
    if (written == columns || fewest > columns) continue;
    explained += tally.rows;
    if (best == nullptr || (tally.zero && !best->zero)) best = &tally;
  }
  if (best == nullptr || 10 * explained < 9 * longer) return {};
  return Finding{best->example, best->zero || fitting > 1 || 50 * fitting >= longer};
}

}  // namespace peddpc::tools
