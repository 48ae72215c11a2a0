// All that it takes to build a controller, as values that own their numbers.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "control/plant_model.hpp"
#include "io/arrays.hpp"
#include "peddpc/settings.hpp"
#include "peddpc/shape.hpp"

namespace peddpc::tools {

enum class Precision : std::uint8_t { float64, float32 };

constexpr int scalar_bytes(Precision precision) {
  return precision == Precision::float32 ? 4 : 8;
}

/// An array of a setting, in the forms that DynamicController takes. Its type tells a reader what
/// sizes to accept.
template <class Scalar, detail::Extent Rows, detail::Extent Cols>
struct SettingArray : std::vector<Scalar> {};

template <class Scalar>
struct OwnedArrays {
  template <detail::Extent Rows, detail::Extent Cols>
  using Array = SettingArray<Scalar, Rows, Cols>;

  template <detail::Extent Rows, detail::Extent Cols>
  static Array<Rows, Cols> filled(Scalar value) {
    return {std::vector<Scalar>{value}};
  }
};

template <class Scalar>
using OwnedSettings = BasicSettings<Scalar, OwnedArrays<Scalar>>;

struct ControllerConfig {
  Dimensions dimensions;
  Precision precision = Precision::float64;
  OwnedSettings<double> settings;
  /// In seconds. The library has no use for it, but a firmware must tick at it.
  std::optional<double> sample_time{};
  Paths model{};  ///< What the auto method starts from. It may be empty.
};

inline constexpr const char* kSampleTimeRule = "from 1e-6 to 1e6 seconds";

constexpr bool is_sample_time(double seconds) {
  return seconds >= 1e-6 && seconds <= 1e6;
}

struct Setpoint {
  Vector input;
  Vector output;
};

/// u1…, then y1….
inline std::vector<std::string> channel_names(const Dimensions& dimensions) {
  std::vector<std::string> names;
  for (int i = 1; i <= dimensions.inputs; ++i) names.push_back('u' + std::to_string(i));
  for (int i = 1; i <= dimensions.outputs; ++i) names.push_back('y' + std::to_string(i));
  return names;
}

/// A number for each channel.
struct Bounds {
  Vector min;
  Vector max;
};

/// A setting may hold one number for all channels.
inline Vector per_channel(const Vector& setting, int channels) {
  return count(setting) == channels ? setting : Vector(channels, setting.front());
}

inline Bounds input_bounds(const ControllerConfig& config) {
  const int m = config.dimensions.inputs;
  return {per_channel(config.settings.input_min, m), per_channel(config.settings.input_max, m)};
}

inline Bounds output_bounds(const ControllerConfig& config) {
  const int p = config.dimensions.outputs;
  return {per_channel(config.settings.output_min, p), per_channel(config.settings.output_max, p)};
}

/// Calls to a running controller, to be made in this order.
struct ControllerChange {
  std::optional<OwnedSettings<double>> settings{};
  std::optional<Bounds> input_bounds{};
  std::optional<Bounds> output_bounds{};
  std::optional<bool> learning{};
  std::optional<bool> manual{};
  bool reset_trip = false;

  [[nodiscard]] bool changes_settings() const { return settings || input_bounds || output_bounds; }
};

/// Each number as the nearest Scalar.
template <class Scalar>
std::vector<Scalar> rounded(const Vector& values) {
  std::vector<Scalar> result;
  result.reserve(values.size());
  for (const double value : values) result.push_back(static_cast<Scalar>(value));
  return result;
}

template <class Scalar>
std::vector<BasicModel<Scalar>> rounded(const Paths& paths) {
  std::vector<BasicModel<Scalar>> result;
  for (const BasicModel<double>& path : paths) result.push_back(detail::converted<Scalar>(path));
  return result;
}

template <class Scalar>
OwnedSettings<Scalar> rounded(const OwnedSettings<double>& settings) {
  OwnedSettings<Scalar> result;
  detail::for_each_setting(
      []<class Field>(const char*, Field& to, const auto& from) {
        if constexpr (std::is_class_v<Field>) {
          to = {rounded<Scalar>(from)};
        } else {
          to = static_cast<Field>(from);
        }
      },
      result, settings);
  return result;
}

}  // namespace peddpc::tools
