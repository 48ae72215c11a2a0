#include "scenario/controller_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string_view>

#include "control/local_controller.hpp"
#include "io/input_error.hpp"
#include "io/text_file.hpp"
#include "io/wording.hpp"

namespace peddpc::tools {
namespace {

constexpr std::size_t kMaxControllerBytes = 1000 * kMegabyte;
/// Far above any size that `check` allows, and far below one that would overflow in it.
constexpr int kMaxSize = 1'000'000;

/// Column by column, from a number, a diagonal or a full matrix.
Vector read_weight(const Entry& entry, Extent channels) {
  const int size = channels.size;
  Vector weight(size * size);
  if (std::holds_alternative<Matrix>(entry.value)) {
    const Matrix full = entry.matrix(channels, channels);
    for (int i = 0; i < size * size; ++i) weight[i] = full[i % size][i / size];
  } else {
    const Vector diagonal = entry.vector(channels);
    for (int i = 0; i < size; ++i) weight[i * size + i] = diagonal[i];
  }
  return weight;
}

/// Reads a setting by its type.
struct SettingReader {
  const Entry& entry;
  const Dimensions& dimensions;

  void operator()(double& to) const { to = entry.number(); }
  void operator()(int& to) const { to = entry.integer(0, std::numeric_limits<int>::max()); }
  void operator()(Data& to) const { to = static_cast<Data>(entry.choice({"sliding", "fixed"})); }

  template <int Dimensions::*Channels, bool IsWeight>
  void operator()(SettingArray<double, Channels, IsWeight>& to) const {
    const Extent channels{dimensions.*Channels,
                          Channels == &Dimensions::inputs ? "input" : "output"};
    to = {IsWeight ? read_weight(entry, channels) : entry.bounds(channels)};
  }
};

void read_settings(Table& table, ControllerConfig& config) {
  detail::for_each_setting(
      [&]<class Field>(const char* key, Field& field) {
        // The seed, alone of its type, is a key of [run].
        if constexpr (!std::is_same_v<Field, decltype(config.settings.seed)>) {
          const Entry entry = table[key];
          if (entry.given()) SettingReader{entry, config.dimensions}(field);
        }
      },
      config.settings);
}

bool any_finite(const Vector& values) {
  return std::any_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); });
}

/// The library's rule, at the key that it names.
[[noreturn]] void refuse_setting(const Entry& entry, const std::string& rule) {
  throw InputError(entry.where, fmt::format("{}; {}.{} is {}", rule, entry.table, entry.key,
                                            entry.given() ? entry.written : "not set"));
}

void check_dimensions(Table& table, const ControllerConfig& config) {
  const Dimensions& d = config.dimensions;
  if (const Error error = check(d)) {
    std::string rule = error.message();
    if (std::string_view(error.field()) != "window") {
      rule += fmt::format(" (order is {})", d.order);
    } else if (d.window < minimum_window(d)) {
      rule += fmt::format(", which is {}", minimum_window(d));
    }
    refuse_setting(table[error.field()], rule);
  }
  if (const std::size_t bytes = local_memory_bytes(config); bytes > kMaxControllerBytes) {
    table["horizon"].refuse(
        fmt::format("and window need {} of memory, over the limit of {}; shorten them",
                    readable_bytes(bytes), readable_bytes(kMaxControllerBytes)));
  }
}

}  // namespace

ControllerConfig read_controller(Table& table, int inputs, int outputs) {
  ControllerConfig config;
  Dimensions& d = config.dimensions;
  d.inputs = inputs;
  d.outputs = outputs;

  const Entry order = table["order"];
  const Entry horizon = table["horizon"];
  const Entry window = table["window"];
  const Entry precision = table["precision"];
  read_settings(table, config);
  table.refuse_unknown_keys();

  d.order = order.integer(1, kMaxSize);
  d.horizon = horizon.integer(1, kMaxSize);
  d.window = window.integer(1, kMaxSize);
  d.output_bounds =
      any_finite(config.settings.output_min) || any_finite(config.settings.output_max);
  if (precision.given()) {
    config.precision = static_cast<Precision>(precision.choice({"double", "float"}));
  }

  check_dimensions(table, config);
  try {
    make_local_controller(config);
  } catch (const Refusal& refusal) {
    const std::string note = config.precision == Precision::float32 ? " (in float)" : "";
    refuse_setting(table[refusal.field], refusal.what() + note);
  }
  return config;
}

}  // namespace peddpc::tools
