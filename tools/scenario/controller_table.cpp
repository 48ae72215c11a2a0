#include "scenario/controller_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string_view>

#include "control/local_controller.hpp"
#include "control/method.hpp"
#include "io/input_error.hpp"
#include "io/text_file.hpp"
#include "io/wording.hpp"
#include "scenario/model_table.hpp"

namespace peddpc::tools {
namespace {

constexpr std::size_t kMaxControllerBytes = 1000 * kMegabyte;
/// Far above any size that `check` allows, and far below one that would overflow in it.
constexpr int kMaxSize = 1'000'000;

Extent extent_of(detail::Extent extent, const Dimensions& dimensions) {
  constexpr std::array kNames = {"",     "input", "output", "disturbance", "measured channel",
                                 "face", "face"};
  return {detail::size_of(extent, dimensions), kNames.at(static_cast<std::size_t>(extent))};
}

Vector by_columns(const Matrix& matrix) {
  Vector values;
  for (std::size_t j = 0; j < matrix.front().size(); ++j) {
    for (const Vector& row : matrix) values.push_back(row[j]);
  }
  return values;
}

/// Column by column, from a number, a diagonal or a full matrix.
Vector read_weight(const Entry& entry, Extent channels) {
  if (std::holds_alternative<Matrix>(entry.value)) {
    return by_columns(entry.matrix(channels, channels));
  }
  const int size = channels.size;
  const Vector diagonal = entry.vector(channels);
  Vector weight(size * size);
  for (int i = 0; i < size; ++i) weight[i * size + i] = diagonal[i];
  return weight;
}

/// Reads a setting by its type.
struct SettingReader {
  const Entry& entry;
  const Dimensions& dimensions;

  void operator()(double& to) const { to = entry.number(); }
  void operator()(int& to) const { to = entry.integer(0, std::numeric_limits<int>::max()); }
  void operator()(Data& to) const { to = static_cast<Data>(entry.choice({"sliding", "fixed"})); }

  template <detail::Extent Rows, detail::Extent Cols>
  void operator()(SettingArray<double, Rows, Cols>& to) const {
    const Extent rows = extent_of(Rows, dimensions);
    if constexpr (Cols == detail::Extent::one) {
      to = {entry.bounds(rows)};
    } else if constexpr (Rows == Cols) {
      to = {read_weight(entry, rows)};
    } else {
      to = {by_columns(entry.matrix(rows, extent_of(Cols, dimensions)))};
    }
  }
};

int count_faces(const Entry& polytope) {
  const Extent any{Extent::kAny, ""};
  return polytope.given() ? count(polytope.matrix(any, any)) : 0;
}

Method read_method(Table& table) {
  const Entry method = table["method"];
  if (!method.given()) return Method::window;
  return static_cast<Method>(
      method.choice({method_name(Method::window), method_name(Method::automatic)}));
}

/// Refuses the keys of the other method, whatever their values. Works on a copy, so that they are
/// not offered in place of a misspelt key.
void refuse_foreign_keys(Table table, const ControllerConfig& config) {
  const Method own = config.dimensions.method;
  const Method other = own == Method::window ? Method::automatic : Method::window;
  const auto refuse_if_given = [&](const char* key, const auto& /*field*/) {
    if (detail::belongs_to(own, key) || !table[key].given()) return;
    table[key].refuse(fmt::format(R"(is for method = "{}", and the method is "{}"; remove it)",
                                  method_name(other), method_name(own)));
  };
  detail::for_each_dimension(refuse_if_given, config.dimensions);
  detail::for_each_setting(refuse_if_given, config.settings);
}

/// A key that the method does not take counts as not given.
Entry own_entry(Table& table, Method method, const char* key) {
  return detail::belongs_to(method, key) ? table[key] : Entry();
}

/// The dimensions on which the settings' sizes depend.
void read_form(Table& table, Dimensions& d) {
  if (const Entry form = own_entry(table, d.method, "form"); form.given()) {
    d.form = static_cast<Form>(form.choice({"absolute", "affine", "incremental"}));
  }
  if (const Entry terminal = own_entry(table, d.method, "terminal"); terminal.given()) {
    d.terminal = static_cast<Terminal>(terminal.choice({"setpoint", "steady", "none"}));
  }
  if (const Entry disturbances = table["disturbances"]; disturbances.given()) {
    d.disturbances = disturbances.integer(0, kMaxChannels - d.outputs);
  }
  d.input_faces = count_faces(table["input_polytope"]);
  d.output_faces = count_faces(table["output_polytope"]);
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
    const std::string_view field = error.field();
    if (field != "window" && !is_auto(d)) {
      rule += fmt::format(" (order is {})", d.order);
    } else if (field == "window" && d.window < minimum_window(d)) {
      rule += fmt::format(", which is {}", minimum_window(d));
    }
    refuse_setting(table[error.field()], rule);
  }
  if (const std::size_t bytes = local_memory_bytes(config); bytes > kMaxControllerBytes) {
    table["horizon"].refuse(
        fmt::format("and {} need {} of memory, over the limit of {}; shorten them", memory_key(d),
                    readable_bytes(bytes), readable_bytes(kMaxControllerBytes)));
  }
}

/// A model's gains or slopes have a row for each output. Without such a matrix, there is one.
int channels_of_model(const Entry& model, detail::Extent channels) {
  const auto* inner = std::get_if<Entry::Inner>(&model.value);
  if (inner == nullptr) return 1;
  Table table = **inner;
  const Entry entry = table[table["gain"].given() ? "gain" : "slope"];
  const auto* rows = std::get_if<Matrix>(&entry.value);
  if (rows == nullptr) return 1;
  const int length = channels == detail::Extent::outputs ? count(*rows) : count(rows->front());
  if (length > kMaxChannels) entry.expected(fmt::format("at most {} long", kMaxChannels));
  return length;
}

/// The length of the first list that has a number for each of these channels. The auto method
/// needs none.
template <detail::Extent Channels>
int count_channels(Table& table, const char* noun) {
  int length = 0;
  const Method method = read_method(table);
  const OwnedSettings<double> settings;
  detail::for_each_setting(
      [&]<class Field>(const char* key, const Field&) {
        if constexpr (std::is_same_v<Field, SettingArray<double, Channels, detail::Extent::one>> ||
                      std::is_same_v<Field, SettingArray<double, Channels, Channels>>) {
          const Entry entry = own_entry(table, method, key);
          if (length > 0) return;
          if (const auto* list = std::get_if<Vector>(&entry.value)) length = count(*list);
          if (const auto* rows = std::get_if<Matrix>(&entry.value)) length = count(*rows);
          if (length > kMaxChannels) entry.expected(fmt::format("at most {} long", kMaxChannels));
        }
      },
      settings);
  if (length > 0) return length;
  if (method == Method::automatic) return channels_of_model(table["model"], Channels);
  throw InputError(table.where(), fmt::format("nothing says how many {0}s there are; write "
                                              "{0}_scale as a list, such as [1, 1] for two",
                                              noun));
}

}  // namespace

std::vector<std::string> read_settings(Table& table, ControllerConfig& config) {
  refuse_foreign_keys(table, config);
  std::vector<std::string> given;
  detail::for_each_setting(
      [&]<class Field>(const char* key, Field& field) {
        // The seed, alone of its type, is a key of [run].
        if constexpr (!std::is_same_v<Field, decltype(config.settings.seed)>) {
          const Entry entry = own_entry(table, config.dimensions.method, key);
          if (!entry.given()) return;
          SettingReader{entry, config.dimensions}(field);
          given.emplace_back(key);
        }
      },
      config.settings);
  // To the library, 0 asks the auto method for its default.
  if (const Entry scale = table["input_scale"];
      scale.given() && is_auto(config.dimensions) &&
      std::ranges::min(config.settings.input_scale) <= 0) {
    scale.refuse("must be positive; leave it out for half the range of the input bounds");
  }
  return given;
}

ControllerConfig read_controller(Table& table, int inputs, int outputs) {
  ControllerConfig config;
  Dimensions& d = config.dimensions;
  d.inputs = inputs;
  d.outputs = outputs;
  d.method = read_method(table);
  config.settings = OwnedSettings<double>::defaults(d.method);

  const Entry order = table["order"];
  const Entry horizon = table["horizon"];
  const Entry window = own_entry(table, d.method, "window");
  const Entry precision = table["precision"];
  const Entry sample_time = table["sample_time"];
  const Entry model = table["model"];
  read_form(table, d);
  read_settings(table, config);
  table.refuse_unknown_keys();

  if (sample_time.given()) {
    config.sample_time = sample_time.number();
    if (!is_sample_time(*config.sample_time)) sample_time.expected(kSampleTimeRule);
  }
  d = with_defaults(d);
  if (order.given() || d.order == 0) d.order = order.integer(1, kMaxSize);
  if (horizon.given() || d.horizon == 0) d.horizon = horizon.integer(1, kMaxSize);
  if (!is_auto(d)) d.window = window.integer(1, kMaxSize);
  d.output_bounds =
      any_finite(config.settings.output_min) || any_finite(config.settings.output_max);
  d.rate_limits = any_finite(config.settings.input_rate_max);
  d.move_weight = table["move_weight"].given();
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
  config.model = read_model(model, config);
  return config;
}

ControllerConfig read_controller(Table& table) {
  const int inputs = count_channels<detail::Extent::inputs>(table, "input");
  return read_controller(table, inputs, count_channels<detail::Extent::outputs>(table, "output"));
}

Table& controller_table_of(TomlDocument& document, const std::string& path) {
  if (document.tables("controller").empty()) {
    throw InputError(path, "there is no [controller] table; peddpc tune writes one");
  }
  return document.table("controller");
}

void read_given_setpoint(Table& table, int inputs, int outputs, Setpoint& setpoint) {
  const Entry input = table["input"];
  const Entry output = table["output"];
  table["preview"];  // A scenario's, which means nothing without its events.
  table.refuse_unknown_keys();
  if (input.given()) setpoint.input = input.vector({inputs, "input"});
  if (output.given()) setpoint.output = output.vector({outputs, "output"});
}

}  // namespace peddpc::tools
