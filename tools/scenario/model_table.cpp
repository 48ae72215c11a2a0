#include "scenario/model_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "control/local_controller.hpp"
#include "control/method.hpp"
#include "io/input_error.hpp"

namespace peddpc::tools {
namespace {

/// One number for all, a row an output, or with one input or output a plain list.
Vector read_paths(const Entry& entry, const Dimensions& d) {
  const bool plain =
      !std::holds_alternative<Matrix>(entry.value) &&
      (!std::holds_alternative<Vector>(entry.value) || d.inputs == 1 || d.outputs == 1);
  if (plain) return entry.vector({d.inputs * d.outputs, d.inputs == 1 ? "output" : "input"});
  Vector values;
  for (const Vector& row : entry.matrix({d.outputs, "output"}, {d.inputs, "input"}))
    values.insert(values.end(), row.begin(), row.end());
  return values;
}

Paths read_numbers(Table& table, const Dimensions& d) {
  Paths paths(d.inputs * d.outputs);
  detail::for_each_model_number([&](const char* key, double) { table[key]; }, paths.front());
  const Entry learned = table["learned"];
  table.refuse_unknown_keys();
  for (const char* key : {"gain", "lag"}) {
    if (!table[key].given() && !table["slope"].given())
      table[key].refuse("is missing; add it, or for an integrator give slope");
  }
  if (!table["dead_time"].given()) table["dead_time"].expected("a number of samples");

  for (int i = 0; i < count(paths); ++i) {
    detail::for_each_model_number(
        [&](const char* key, double& field) {
          if (table[key].given()) field = read_paths(table[key], d)[i];
        },
        paths[i]);
    if (learned.given() && learned.flag()) paths[i].fit = Fit::lags;
  }
  return paths;
}

}  // namespace

Paths read_model(const Entry& entry, ControllerConfig config) {
  if (!entry.given() || entry.value == Entry::Value(false)) return {};
  if (!is_auto(config.dimensions))
    entry.refuse(R"(is for method = "auto", and the method is "window"; remove it)");
  const auto* table = std::get_if<Entry::Inner>(&entry.value);
  if (table == nullptr) entry.expected("one table, under the heading [controller.model], or false");

  Table keys = **table;
  config.model = read_numbers(keys, config.dimensions);
  try {
    make_local_controller(config);
  } catch (const Refusal& refusal) {
    throw InputError(keys[refusal.field].where, fmt::format("{}.{}", keys.name(), refusal.what()));
  }
  return config.model;
}

}  // namespace peddpc::tools
