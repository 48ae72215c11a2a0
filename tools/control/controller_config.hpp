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
