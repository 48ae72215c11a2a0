// The words for each enumeration that a user chooses from, in the order of its values, and the
// sizes of each setting. Every binding to a language with keywords needs them.
#pragma once

#include <array>
#include <type_traits>

#include "peddpc/recording.hpp"
#include "peddpc/settings.hpp"
#include "peddpc/shape.hpp"

namespace peddpc::bindings {

/// An enumeration without a line below does not compile.
template <class Enum>
inline constexpr auto kChoices = nullptr;

template <>
inline constexpr std::array kChoices<Method> = {"window", "auto"};
template <>
inline constexpr std::array kChoices<Form> = {"absolute", "affine", "incremental"};
template <>
inline constexpr std::array kChoices<Terminal> = {"setpoint", "steady", "none"};
template <>
inline constexpr std::array kChoices<Data> = {"sliding", "fixed"};
template <>
inline constexpr std::array kChoices<Recorded> = {"earlier", "just_now"};
template <>
inline constexpr std::array kChoices<Snapshot> = {"exact", "compact"};

/// Whether the library has a `name` for it.
template <class Value, class = void>
inline constexpr bool kNamed = false;
template <class Value>
inline constexpr bool kNamed<Value, std::void_t<decltype(name(Value{}))>> = true;

struct Extents {
  detail::Extent rows;
  detail::Extent cols;
};

/// Settings with these in place of arrays say what each array's rows and columns stand for.
struct ExtentArrays {
  template <detail::Extent Rows, detail::Extent Cols>
  using Array = Extents;

  template <detail::Extent Rows, detail::Extent Cols>
  static constexpr Extents filled(double /*value*/) {
    return {Rows, Cols};
  }
};

inline constexpr BasicSettings<double, ExtentArrays> kLayout{};

template <class Field>
inline constexpr bool kIsArray = std::is_same_v<std::decay_t<Field>, Extents>;

}  // namespace peddpc::bindings
