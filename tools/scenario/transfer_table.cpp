#include "scenario/transfer_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/input_error.hpp"
#include "peddpc/shape.hpp"
#include "plant/transfer_plant.hpp"

namespace peddpc::tools {
namespace {

constexpr int kMaxDegree = 20;

/// Without leading zeros, but for the one of a polynomial that is 0.
Vector without_leading_zeros(const Vector& polynomial) {
  return {std::find_if(polynomial.begin(), polynomial.end() - 1, [](double x) { return x != 0; }),
          polynomial.end()};
}

Matrix factors_of(const Entry& entry) {
  if (const auto* number = std::get_if<double>(&entry.value)) return {Vector{*number}};
  if (const auto* list = std::get_if<Vector>(&entry.value)) return {*list};
  if (const auto* lists = std::get_if<Matrix>(&entry.value)) return *lists;
  entry.expected(
      "coefficients from the highest power down, such as [50, 15, 1], or a list of factors, such "
      "as [[10, 1], [5, 1]]");
}

Vector read_polynomial(const Entry& entry) {
  Vector product = {1};
  for (const Vector& factor : factors_of(entry)) {
    product = without_leading_zeros(polynomial_product(product, factor));
    if (!all_finite(product)) entry.expected("finite");
    if (count(product) > kMaxDegree + 1) {
      entry.refuse(fmt::format("has a degree over the limit of {}", kMaxDegree));
    }
  }
  return product;
}

/// The keys of one transfer function, in [plant] or in one of its paths.
struct PathKeys {
  explicit PathKeys(Table& table)
      : numerator(table["numerator"]),
        denominator(table["denominator"]),
        dead_time(table["dead_time"]) {}

  Entry numerator;
  Entry denominator;
  Entry dead_time;
};

TransferFunction read_function(const PathKeys& keys) {
  TransferFunction function{read_polynomial(keys.numerator), read_polynomial(keys.denominator)};
  if (function.denominator.front() == 0) keys.denominator.refuse("must not be 0");
  if (function.numerator.size() > function.denominator.size()) {
    keys.numerator.refuse(
        fmt::format("has degree {}, above the denominator's {}, so the output would lead the input",
                    function.numerator.size() - 1, function.denominator.size() - 1));
  }
  return function;
}

/// In ticks, which need not be whole if there is a sample time.
double read_dead_time(const Entry& entry, std::optional<double> sample_time) {
  if (!entry.given()) return 0;
  if (!sample_time) return entry.integer(0, kMaxDelayTicks);
  const double ticks = entry.number() / *sample_time;
  if (ticks < 0 || ticks > kMaxDelayTicks) {
    entry.expected(fmt::format("from 0 to {} times sample_time", kMaxDelayTicks));
  }
  // 0.3 / 0.1 falls just short of 3.
  return std::abs(ticks - std::round(ticks)) < 1e-9 ? std::round(ticks) : ticks;
}

TransferPath read_path(const PathKeys& keys, int input, int output,
                       std::optional<double> sample_time) {
  const TransferFunction function = read_function(keys);
  const double ticks = read_dead_time(keys.dead_time, sample_time);
  const int whole = static_cast<int>(ticks);
  auto form = sample_time ? realise_sampled(function, *sample_time, ticks - whole)
                          : realise_discrete(function);
  if (!form) {
    keys.denominator.refuse(sample_time
                                ? "makes the plant too fast or too large to compute; check its "
                                  "coefficients, and the unit of sample_time"
                                : "makes the plant too large to compute; check its coefficients");
  }
  return {input, output, whole, std::move(*form)};
}

void require_every_channel(const Entry& entry, const std::vector<TransferPath>& paths,
                           int TransferPath::*channel, const char* name) {
  for (const TransferPath& path : paths) {
    const int previous = path.*channel - 1;
    if (previous < 0 || std::ranges::count(paths, previous, channel) > 0) continue;
    entry.refuse(fmt::format("has {0} {1} but no {0} {2}; number them from 1, without gaps", name,
                             previous + 2, previous + 1));
  }
}

std::vector<TransferPath> read_paths(const Entry& entry, std::optional<double> sample_time) {
  std::vector<TransferPath> paths;
  for (Table& table : entry.tables()) {
    const Entry input = table["input"];
    const Entry output = table["output"];
    const PathKeys keys(table);
    table.refuse_unknown_keys();

    const int from = input.integer(1, kMaxChannels) - 1;
    const int to = output.integer(1, kMaxChannels) - 1;
    for (const TransferPath& earlier : paths) {
      if (earlier.input != from || earlier.output != to) continue;
      throw InputError(table.where(), fmt::format("plant.paths goes from input {} to output {} "
                                                  "twice; give each pair one path",
                                                  from + 1, to + 1));
    }
    paths.push_back(read_path(keys, from, to, sample_time));
  }
  require_every_channel(entry, paths, &TransferPath::input, "input");
  require_every_channel(entry, paths, &TransferPath::output, "output");
  return paths;
}

std::unique_ptr<Plant> read_transfer_plant(Table& table, const std::optional<Entry>& tick) {
  const PathKeys keys(table);
  const Entry paths = table["paths"];
  table.refuse_unknown_keys();

  std::optional<double> sample_time;
  if (tick) {
    const double time = tick->number();
    if (time <= 0 || !std::isfinite(time)) tick->expected("positive and finite");
    sample_time = time;
  }
  if (!paths.given()) {
    return std::make_unique<TransferPlant>(std::vector{read_path(keys, 0, 0, sample_time)});
  }
  for (const Entry& key : {keys.numerator, keys.denominator, keys.dead_time}) {
    if (key.given()) key.refuse("does not go with plant.paths; move it into a path");
  }
  return std::make_unique<TransferPlant>(read_paths(paths, sample_time));
}

}  // namespace

std::unique_ptr<Plant> read_continuous_transfer_plant(Table& table) {
  return read_transfer_plant(table, table["sample_time"]);
}

std::unique_ptr<Plant> read_discrete_transfer_plant(Table& table) {
  return read_transfer_plant(table, {});
}

}  // namespace peddpc::tools
