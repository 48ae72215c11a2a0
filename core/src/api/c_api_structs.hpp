// The C API's structs, in each size that a release has given them. A program built against an
// earlier release passes a shorter struct, whose missing fields have their defaults.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "peddpc.h"
#include "peddpc/model.hpp"
#include "peddpc/settings.hpp"
#include "peddpc/step.hpp"

namespace peddpc::c_api {

/// An integer out of range becomes a value that has no name, and does not wrap around to one.
template <class Enum>
constexpr Enum to_enum(int value) {
  return static_cast<Enum>(value < 0 || value > UINT8_MAX ? UINT8_MAX : value);
}

/// Copies a number, a flag, an enumerator or an array's view, from either language to the other.
struct CopyField {
  template <class To, class From>
  void operator()(const char* /*name*/, To& to, const From& from) const {
    if constexpr (std::is_enum_v<To>) {
      to = to_enum<To>(from);
    } else if constexpr (std::is_class_v<To>) {
      to = To{from.data(), from.size()};
    } else {
      to = static_cast<To>(from);
    }
  }
};

template <class Struct>
inline constexpr bool kIsSettings =
    std::is_same_v<Struct, peddpc_settings> || std::is_same_v<Struct, peddpcf_settings>;

/// Where the fields of release 0.1 end.
template <class Struct>
constexpr std::size_t first_release_bytes() {
  if constexpr (std::is_same_v<Struct, peddpc_dimensions>) {
    return offsetof(Struct, fast_factor);
  } else if constexpr (kIsSettings<Struct>) {
    return offsetof(Struct, iteration_limit) + sizeof(int);
  } else {
    return offsetof(Struct, activity);
  }
}

/// Where those of release 0.2 end.
template <class Struct>
constexpr std::size_t second_release_bytes() {
  if constexpr (std::is_same_v<Struct, peddpc_dimensions>) {
    return sizeof(Struct);
  } else if constexpr (kIsSettings<Struct>) {
    return offsetof(Struct, input_step);
  } else {
    return offsetof(Struct, stride);
  }
}

/// The size of a struct whose fields end here.
template <class Struct>
constexpr std::size_t with_padding(std::size_t bytes) {
  return (bytes + alignof(Struct) - 1) / alignof(Struct) * alignof(Struct);
}

/// The bytes that hold fields in a struct of this size, or 0 if no release had that size.
template <class Struct>
constexpr std::size_t field_bytes(std::size_t size) {
  constexpr std::size_t kFirst = first_release_bytes<Struct>();
  constexpr std::size_t kSecond = second_release_bytes<Struct>();
  static_assert(with_padding<Struct>(kFirst) < with_padding<Struct>(kSecond) &&
                    (kSecond == sizeof(Struct) || with_padding<Struct>(kSecond) < sizeof(Struct)),
                "each release's struct needs a size of its own");
  if (size == sizeof(Struct)) return size;
  if (size == with_padding<Struct>(kSecond)) return kSecond;
  return size == with_padding<Struct>(kFirst) ? kFirst : 0;
}

/// These have had only one size.
template <>
constexpr std::size_t field_bytes<peddpc_path>(std::size_t size) {
  return size == sizeof(peddpc_path) ? size : 0;
}
template <>
constexpr std::size_t field_bytes<peddpcf_path>(std::size_t size) {
  return size == sizeof(peddpcf_path) ? size : 0;
}

template <class Struct>
Struct defaults(std::size_t size) {
  Struct whole{};
  whole.size = size;
  if constexpr (std::is_same_v<Struct, peddpc_dimensions>) {
    constexpr Dimensions kDefaults;
    detail::for_each_dimension(CopyField{}, whole, kDefaults);
  } else if constexpr (kIsSettings<Struct>) {
    constexpr BasicSettings<decltype(whole.epsilon)> kDefaults;
    detail::for_each_setting(CopyField{}, whole, kDefaults);
  }
  return whole;
}

/// The size that a caller's struct gives for itself. The struct may be shorter than its type.
inline std::size_t size_of_struct(const void* object) {
  return *static_cast<const std::size_t*>(object);
}

/// A caller's struct of a known size, with every field.
template <class Struct>
Struct completed(const Struct* object) {
  auto whole = defaults<Struct>(0);
  std::memcpy(&whole, object, field_bytes<Struct>(size_of_struct(object)));
  return whole;
}

/// Writes the fields that the size in `whole` has room for.
template <class Struct>
void store(const Struct& whole, Struct* object) {
  std::memcpy(object, &whole, field_bytes<Struct>(whole.size));
}

template <class CPath>
auto list_of(const CPath* paths, int count) {
  using T = decltype(paths->gain);
  return detail::ModelList<T>{paths, count, [](const void* first, int index) {
                                BasicModel<T> model;
                                detail::for_each_model_field(
                                    CopyField{}, model, static_cast<const CPath*>(first)[index]);
                                return model;
                              }};
}

template <class Step, class CReport>
void write_report(const Step& step, CReport* report) {
  CReport whole = completed(report);
  detail::for_each_report_field(CopyField{}, whole, step);
  for (int i = 0; i < step.plane_normal.size(); ++i) whole.plane_normal[i] = step.plane_normal[i];
  store(whole, report);
}

}  // namespace peddpc::c_api
