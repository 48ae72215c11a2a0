// All that it takes to build a controller, as values that own their numbers.
#pragma once

#include <cstdint>
#include <type_traits>
#include <vector>

#include "io/arrays.hpp"
#include "peddpc/settings.hpp"
#include "peddpc/shape.hpp"

namespace peddpc::tools {

enum class Precision : std::uint8_t { float64, float32 };

/// An array of a setting, in the forms that DynamicController takes. Its type tells a reader what
/// sizes to accept.
template <class Scalar, int Dimensions::*Channels, bool IsWeight>
struct SettingArray : std::vector<Scalar> {};

template <class Scalar>
struct OwnedArrays {
  using Input = SettingArray<Scalar, &Dimensions::inputs, false>;
  using Output = SettingArray<Scalar, &Dimensions::outputs, false>;
  using InputWeight = SettingArray<Scalar, &Dimensions::inputs, true>;
  using OutputWeight = SettingArray<Scalar, &Dimensions::outputs, true>;

  template <class Array>
  static Array all(Scalar value) {
    return {std::vector<Scalar>{value}};
  }
  template <class Array>
  static Array diagonal(Scalar value) {
    return all<Array>(value);
  }
};

template <class Scalar>
using OwnedSettings = BasicSettings<Scalar, OwnedArrays<Scalar>>;

struct ControllerConfig {
  Dimensions dimensions;
  Precision precision = Precision::float64;
  OwnedSettings<double> settings;
};

struct Setpoint {
  Vector input;
  Vector output;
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
