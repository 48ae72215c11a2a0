#include "generate/header.hpp"

#include <fmt/format.h>

#include <concepts>

namespace peddpc::tools {
namespace {

/// A control character could end the comment early, and a last backslash, which may be spelt as a
/// trigraph, would take the next line into it.
std::string comment_line(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  text = "// " + text;
  text.erase(text.find_last_not_of(' ') + 1);
  return text + (text.ends_with('\\') || text.ends_with("?\?/") ? " //\n" : "\n");
}

std::string shape_arguments(const Dimensions& d) {
  std::string text =
      fmt::format("/*inputs*/ {}, /*outputs*/ {}, /*order*/ {}, /*horizon*/ {}, /*window*/ {}",
                  d.inputs, d.outputs, d.order, d.horizon, d.window);
  const auto add = [&](bool present, const std::string& feature) {
    if (present) text += ",\n    peddpc::" + feature;
  };
  add(d.form == Form::affine, "Affine");
  add(d.form == Form::incremental, "Incremental");
  add(d.terminal == Terminal::steady, "SteadyTerminal");
  add(d.terminal == Terminal::none, "NoTerminal");
  add(d.disturbances > 0, fmt::format("Disturbances<{}>", d.disturbances));
  add(d.output_bounds, "OutputBounds");
  add(d.rate_limits, "RateLimits");
  add(d.move_weight, "MoveWeight");
  add(d.input_faces > 0, fmt::format("InputPolytope<{}>", d.input_faces));
  add(d.output_faces > 0, fmt::format("OutputPolytope<{}>", d.output_faces));
  return text;
}

/// Writes values as C++, in a controller's precision and at its sizes.
class Literals {
 public:
  explicit Literals(const ControllerConfig& config)
      : dimensions_(config.dimensions), single_(config.precision == Precision::float32) {}

  [[nodiscard]] const char* scalar() const { return single_ ? "float" : "double"; }

  /// The fewest digits that give the same bits.
  [[nodiscard]] std::string number(double value) const {
    const auto narrow = static_cast<float>(value);
    if (std::isinf(single_ ? narrow : value)) return value > 0 ? "kInfinity" : "-kInfinity";
    std::string text = single_ ? fmt::format("{}", narrow) : fmt::format("{}", value);
    if (text.find_first_of(".e") == std::string::npos) text += ".0";
    return single_ ? text + 'F' : text;
  }

  [[nodiscard]] std::string list(const Vector& values, int per_line = kMaxChannels) const {
    std::string text;
    for (int i = 0; i < count(values); ++i) {
      if (i > 0) text += i % per_line == 0 ? ",\n      " : ", ";
      text += number(values[i]);
    }
    return text;
  }

  // What follows a setting's name.
  std::string operator()(double value) const { return "= " + number(value); }
  std::string operator()(std::integral auto value) const { return fmt::format("= {}", value); }
  std::string operator()(Data data) const {
    return data == Data::fixed ? "= peddpc::Data::fixed" : "= peddpc::Data::sliding";
  }

  /// Eigen's << takes a matrix row by row.
  template <detail::Extent Rows, detail::Extent Cols>
  std::string operator()(const SettingArray<double, Rows, Cols>& array) const {
    const int rows = detail::size_of(Rows, dimensions_);
    const int cols = detail::size_of(Cols, dimensions_);
    Vector by_rows;
    for (int i = 0; i < rows; ++i) {
      for (int j = 0; j < cols; ++j) {
        const double one_for_all = Rows != Cols || i == j ? array.front() : 0;
        by_rows.push_back(count(array) == 1 ? one_for_all : array[j * rows + i]);
      }
    }
    return cols == 1 ? "<< " + list(by_rows) : "<<\n      " + list(by_rows, cols);
  }

 private:
  Dimensions dimensions_;
  bool single_;
};

std::string assignments(const OwnedSettings<double>& settings, const Literals& literals) {
  const OwnedSettings<double> defaults;
  std::string text;
  detail::for_each_setting(
      [&](const char* name, const auto& value, const auto& by_default) {
        if (literals(value) == literals(by_default)) return;
        text += fmt::format("  s.{} {};\n", name, literals(value));
      },
      settings, defaults);
  return text;
}

std::string constant_array(const char* name, const Vector& values, int per_line,
                           const Literals& literals) {
  return fmt::format("inline constexpr std::array<Scalar, {}> {} = {{{}{}}};\n", values.size(),
                     name, count(values) > per_line ? "\n      " : "",
                     literals.list(values, per_line));
}

constexpr const char* kHeaderLayout = R"({notes}#pragma once

#include <array>
#include <limits>
#include <peddpc/controller.hpp>

namespace config {{

using Scalar = {scalar};
using Shape = peddpc::Shape<
    {shape}>;
using Controller = peddpc::Controller<Shape, Scalar>;

inline constexpr Scalar kInfinity = std::numeric_limits<Scalar>::infinity();

/// What is not set here has the library's default.
inline Controller::Settings settings() {{
  Controller::Settings s;
{settings}  return s;
}}

{constants}
/// Makes the controller ready for its first step.
inline peddpc::Error set_up(Controller& controller) {{
  static const Controller::Settings kSettings = settings();  // It may be too large for a stack.
  if (auto error = controller.configure(kSettings)) return error;
{load}  return controller.set_setpoint({setpoint});
}}

}}  // namespace config
)";

}  // namespace

std::string header_text(const HeaderContents& contents) {
  const Literals literals(contents.config);
  const Dimensions& d = contents.config.dimensions;
  std::string notes;
  for (const std::string& note : contents.notes) notes += comment_line(note);

  std::string constants =
      constant_array("kOutputSetpoint", contents.setpoint.output, d.outputs, literals);
  std::string setpoint = "Controller::Output(kOutputSetpoint.data())";
  if (!contents.setpoint.input.empty()) {
    constants += constant_array("kInputSetpoint", contents.setpoint.input, d.inputs, literals);
    setpoint.insert(0, fmt::format("Controller::Input(kInputSetpoint.data()),\n{:33}", ""));
  }

  std::string load;
  if (const auto& window = contents.window) {
    const int measured = d.outputs + d.disturbances;
    constants += "\n// The recorded window, one sample a line. It stays in flash.\n" +
                 constant_array("kRecordedInputs", window->inputs, d.inputs, literals) +
                 constant_array("kRecordedOutputs", window->measured, measured, literals);
    load = fmt::format(
        "  if (auto error = controller.load({{kRecordedInputs.data(), {0}, {2}}},\n"
        "                                   {{kRecordedOutputs.data(), {1}, {2}}})) {{\n"
        "    return error;\n"
        "  }}\n",
        d.inputs, measured, d.window);
  }
  return fmt::format(kHeaderLayout, fmt::arg("notes", notes), fmt::arg("scalar", literals.scalar()),
                     fmt::arg("shape", shape_arguments(d)),
                     fmt::arg("settings", assignments(contents.config.settings, literals)),
                     fmt::arg("constants", constants), fmt::arg("load", load),
                     fmt::arg("setpoint", setpoint));
}

}  // namespace peddpc::tools
