#include "generate/header.hpp"

#include <fmt/format.h>

#include <cmath>
#include <concepts>

#include "control/local_controller.hpp"
#include "control/method.hpp"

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

/// An `Auto` names its order and horizon too, so that it does not follow the library's defaults.
std::string shape_type(const Dimensions& d) {
  const std::string channels = fmt::format("/*inputs*/ {}, /*outputs*/ {}", d.inputs, d.outputs);
  std::string text =
      is_auto(d) ? fmt::format("Auto<\n    {}, peddpc::Order<{}>, peddpc::Horizon<{}>", channels,
                               d.order, d.horizon)
                 : fmt::format("Shape<\n    {}, /*order*/ {}, /*horizon*/ {}, /*window*/ {}",
                               channels, d.order, d.horizon, d.window);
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
  add(d.move_weight && !is_auto(d), "MoveWeight");
  add(d.input_faces > 0, fmt::format("InputPolytope<{}>", d.input_faces));
  add(d.output_faces > 0, fmt::format("OutputPolytope<{}>", d.output_faces));
  return text + '>';
}

/// Writes values as C++, in a controller's precision and at its sizes.
class Literals {
 public:
  Literals(const ControllerConfig& config, Builder builder)
      : dimensions_(config.dimensions),
        single_(config.precision == Precision::float32),
        braces_(builder == Builder::arduino) {}

  [[nodiscard]] const char* scalar() const { return single_ ? "float" : "double"; }

  /// The fewest digits that give the same bits.
  [[nodiscard]] std::string number(double value) const {
    if (std::isnan(value)) return "kGap";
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

  /// Eigen's << takes a matrix row by row, and so do a sketch's braces.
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
    const std::string text = cols == 1 ? list(by_rows) : "\n      " + list(by_rows, cols);
    if (braces_) return "= {" + text + '}';
    return (cols == 1 ? "<< " : "<<") + text;
  }

 private:
  Dimensions dimensions_;
  bool single_;
  bool braces_;
};

std::string assignments(const ControllerConfig& config, const Literals& literals) {
  const auto defaults = OwnedSettings<double>::defaults(config.dimensions.method);
  std::string text;
  detail::for_each_setting(
      [&](const char* name, const auto& value, const auto& by_default) {
        if (literals(value) == literals(by_default)) return;
        text += fmt::format("  s.{} {};\n", name, literals(value));
      },
      config.settings, defaults);
  return text;
}

std::string constant_array(const char* name, const Vector& values, int per_line,
                           const Literals& literals) {
  return fmt::format("inline constexpr std::array<Scalar, {}> {} = {{{}{}}};\n", values.size(),
                     name, count(values) > per_line ? "\n      " : "",
                     literals.list(values, per_line));
}

std::string model_constant(const Paths& paths, const Literals& literals) {
  std::string text = fmt::format(
      "\n/// What it starts from: gain, lag, second lag, dead time and slope, output by output.\n"
      "inline constexpr std::array<Controller::Model, {}> kModel = {{{{\n",
      paths.size());
  for (const BasicModel<double>& path : paths) {
    Vector numbers;
    detail::for_each_model_number([&](const char*, double value) { numbers.push_back(value); },
                                  path);
    text += fmt::format("    {{{}, peddpc::Fit::{}}},\n", literals.list(numbers), name(path.fit));
  }
  return text + "}};\n";
}

/// As the library resolves it: a controller is made to trip, by readings beyond any limit.
Vector safe_input(ControllerConfig config) {
  config.settings.trip_min = {{-1}};
  config.settings.trip_max = {{1}};
  config.settings.output_period = {{0}};
  const auto controller = make_local_controller(config);
  const Vector readings(config.dimensions.outputs + config.dimensions.disturbances, 2);
  // It takes two in a row, if they are beyond the sensors' range.
  return controller->step(controller->step(controller->first_input(), readings).input, readings)
      .input;
}

constexpr const char* kHeaderLayout = R"({notes}#pragma once

#include <array>
#include <chrono>
#include <limits>
#include <{library}>

namespace config {{

using Scalar = {scalar};
using Shape = peddpc::{shape};
using Controller = peddpc::Controller<Shape, Scalar>;

inline constexpr Scalar kInfinity = std::numeric_limits<Scalar>::infinity();

/// The loop must tick at this period.
inline constexpr std::chrono::nanoseconds kSampleTime{{{nanoseconds}}};  // {seconds:g} s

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

constexpr const char* kSketchLayout = R"({notes}#pragma once

#include <{library}>

namespace config {{

using Scalar = {scalar};
using Shape = peddpc::{shape};
using Controller = peddpc::ArduinoController<Shape, Scalar>;

inline constexpr Scalar kInfinity = std::numeric_limits<Scalar>::infinity();

/// The time from tick to tick.
inline constexpr double kMilliseconds = {milliseconds:.12g};

{constants}
/// Makes the controller ready for its first step. What is not set here has the library's default.
inline peddpc::Error set_up(Controller& controller) {{
  Controller::Settings& s = controller.settings;
{settings}  if (auto error = controller.begin(kMilliseconds)) return error;
{load}  return controller.set_setpoint({setpoint});
}}

}}  // namespace config
)";

}  // namespace

std::string header_text(const HeaderContents& contents) {
  const Literals literals(contents.config, contents.builder);
  const Dimensions& d = contents.config.dimensions;
  const bool arduino = contents.builder == Builder::arduino;
  std::string notes;
  for (const std::string& note : contents.notes) notes += comment_line(note);

  std::string constants;
  // Declares the constant, and returns it as the controller's type.
  const auto declare = [&](const char* name, const char* type, const Vector& values) {
    if (arduino) {
      constants += fmt::format("inline constexpr Controller::{} {} = {{{}}};\n", type, name,
                               literals.list(values));
      return std::string(name);
    }
    constants += constant_array(name, values, count(values), literals);
    return fmt::format("Controller::{}({}.data())", type, name);
  };
  std::string setpoint = declare("kOutputSetpoint", "Output", contents.setpoint.output);
  if (!contents.setpoint.input.empty()) {
    setpoint.insert(
        0,
        fmt::format("{},\n{:33}", declare("kInputSetpoint", "Input", contents.setpoint.input), ""));
  }
  constants += "/// What the guard applies when it trips.\n";
  declare("kSafeInput", "Input", safe_input(contents.config));

  const double seconds = contents.config.sample_time.value();
  std::string load;
  if (const auto& recording = contents.recording) {
    const int measured = d.outputs + d.disturbances;
    if (std::ranges::any_of(recording->inputs, [](double x) { return std::isnan(x); })) {
      constants += "\ninline constexpr Scalar kGap = std::numeric_limits<Scalar>::quiet_NaN();\n";
    }
    constants += fmt::format("\n// The recorded {}, one sample a line. It stays in flash.\n",
                             recording_name(d)) +
                 constant_array("kRecordedInputs", recording->inputs, d.inputs, literals) +
                 constant_array("kRecordedOutputs", recording->measured, measured, literals);
    load = fmt::format(
        "  if (auto error = controller.load({{kRecordedInputs.data(), {0}, {2}}},\n"
        "                                   {{kRecordedOutputs.data(), {1}, {2}}})) {{\n"
        "    return error;\n"
        "  }}\n",
        d.inputs, measured, count(recording->inputs) / d.inputs);
  } else if (!contents.config.model.empty()) {
    constants += model_constant(contents.config.model, literals);
    load = "  if (auto error = controller.start_from(kModel)) return error;\n";
  }
  return fmt::format(
      fmt::runtime(arduino ? kSketchLayout : kHeaderLayout), fmt::arg("notes", notes),
      fmt::arg("library", arduino ? "peddpc_arduino.h" : "peddpc/controller.hpp"),
      fmt::arg("scalar", literals.scalar()), fmt::arg("shape", shape_type(d)),
      fmt::arg("nanoseconds", std::llround(1e9 * seconds)), fmt::arg("milliseconds", 1e3 * seconds),
      fmt::arg("seconds", seconds), fmt::arg("settings", assignments(contents.config, literals)),
      fmt::arg("constants", constants), fmt::arg("load", load), fmt::arg("setpoint", setpoint));
}

}  // namespace peddpc::tools
