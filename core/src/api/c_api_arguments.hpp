// One call of the C API. It turns C's pointers and integers into the types of the C++ API, and
// checks what those types cannot get wrong. Every rule on the values is left to the controller.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <type_traits>

#include "api/c_api_structs.hpp"
#include "api/validation.hpp"
#include "peddpc/dynamic_controller.hpp"

/// The messages on a pointer argument.
#define PEDDPC_ARGUMENT(name)                                                 \
  (::peddpc::c_api::Argument{name " must not be null", name " is misaligned", \
                             name " has the wrong size"})

namespace peddpc::c_api {

struct Argument {
  const char* null;
  const char* misaligned;
  const char* wrong_size;
};

/// What a C pointer to a controller points at. The controller's own memory follows.
template <class T>
struct alignas(PEDDPC_ALIGNMENT) Handle {
  static constexpr std::uint32_t kTag = 0x70656400 + sizeof(T);

  std::uint32_t tag = kTag;
  Dimensions dimensions;
  DynamicController<T> core;
};

inline int pointer_fault(const void* pointer, std::size_t alignment) {
  if (pointer == nullptr) return PEDDPC_NULL_POINTER;
  return reinterpret_cast<std::uintptr_t>(pointer) % alignment != 0 ? PEDDPC_MISALIGNED : PEDDPC_OK;
}

/// Each check returns whether it passed, so that a call is one chain of &&. The first failure
/// gives the code and the message.
class Call {
 public:
  explicit Call(const char** message = nullptr) {
    if (message == nullptr || !pointer(message, PEDDPC_ARGUMENT("message"))) return;
    message_ = message;
    *message_ = "";
  }

  [[nodiscard]] int code() const { return code_; }

  bool require(bool condition, int code, const char* message) {
    if (code_ == PEDDPC_OK && !condition) {
      code_ = code;
      if (message_ != nullptr) *message_ = message;
    }
    return code_ == PEDDPC_OK;
  }

  bool accept(Error error) {
    const bool unreadable = std::string_view(error.field()) == unreadable_setting_;
    return require(!error, unreadable ? unreadable_code_ : PEDDPC_REFUSED, error.message());
  }

  bool buffer(const void* bytes, std::size_t alignment, bool fits, const Argument& argument) {
    const int fault = pointer_fault(bytes, alignment);
    return require(fault == PEDDPC_OK, fault,
                   fault == PEDDPC_NULL_POINTER ? argument.null : argument.misaligned) &&
           require(fits, PEDDPC_WRONG_SIZE, argument.wrong_size);
  }

  template <class T>
  bool pointer(const T* object, const Argument& argument, bool fits = true) {
    return buffer(object, alignof(T), fits, argument);
  }

  template <class T>
  bool array(const T* values, int count, int expected, const Argument& argument) {
    return pointer(values, argument, count == expected);
  }

  /// Any number of whole ticks. None needs no pointer.
  template <class T>
  bool series(const T* values, int count, int channels, const Argument& argument) {
    return count == 0 || pointer(values, argument, count > 0 && count % channels == 0);
  }

  /// One number for all channels, or one a channel.
  template <class T>
  bool bounds(const T* min, const T* max, int count, int channels) {
    return pointer(min, PEDDPC_ARGUMENT("min"), count == 1 || count == channels) &&
           pointer(max, PEDDPC_ARGUMENT("max"));
  }

  template <class Struct>
  bool structure(const Struct* object, const Argument& argument) {
    return pointer(object, argument) &&
           pointer(object, argument, field_bytes<Struct>(size_of_struct(object)) > 0);
  }

  /// Stores a struct's defaults and its size.
  template <class Struct>
  bool initialise(Struct* object, std::size_t size) {
    if (!pointer(object, PEDDPC_ARGUMENT("struct"), field_bytes<Struct>(size) > 0)) return false;
    store(defaults<Struct>(size), object);
    return true;
  }

  /// Null unless it is a configured controller of this precision.
  template <class T>
  Handle<T>* handle(void* controller) {
    if (!buffer(controller, PEDDPC_ALIGNMENT, true, PEDDPC_ARGUMENT("controller"))) return nullptr;
    auto* handle = static_cast<Handle<T>*>(controller);
    return require(handle->tag == Handle<T>::kTag, PEDDPC_NOT_CONFIGURED,
                   "controller must be configured first, in this precision")
               ? handle
               : nullptr;
  }

  bool recorded(int when) {
    return require(to_enum<Recorded>(when) <= Recorded::just_now, PEDDPC_REFUSED,
                   "when must be earlier or just_now");
  }

  bool snapshot_kind(int kind) {
    return require(to_enum<Snapshot>(kind) <= Snapshot::compact, PEDDPC_REFUSED,
                   "kind must be exact or compact");
  }

  bool read(const peddpc_dimensions* from, Dimensions& to) {
    if (!structure(from, PEDDPC_ARGUMENT("dimensions"))) return false;
    const peddpc_dimensions whole = completed(from);
    detail::for_each_dimension(CopyField{}, to, whole);
    to = with_defaults(to);
    return accept(check(to));
  }

  template <class CSettings, class T>
  bool read(const CSettings* from, BasicSettings<T>& to) {
    if (!structure(from, PEDDPC_ARGUMENT("settings"))) return false;
    const CSettings whole = completed(from);
    detail::for_each_setting([this](const char* name, auto& field,
                                    const auto& value) { this->read(name, field, value); },
                             to, whole);
    return true;
  }

 private:
  template <class To, class From>
  void read(const char* name, To& to, const From& from) {
    CopyField{}(name, to, from);
  }

  /// An array that cannot be read becomes one that the controller refuses by name in any shape.
  template <class T, class CArray>
  void read(const char* name, Span<const T>& to, const CArray& from) {
    const int fault = from.count == 0 ? PEDDPC_OK : pointer_fault(from.values, alignof(T));
    to = fault == PEDDPC_OK ? Span<const T>(from.values, from.count) : Span<const T>(nullptr, 2);
    if (fault == PEDDPC_OK || unreadable_code_ != PEDDPC_REFUSED) return;
    unreadable_setting_ = name;
    unreadable_code_ = fault;
  }

  const char** message_ = nullptr;
  int code_ = PEDDPC_OK;
  std::string_view unreadable_setting_;
  int unreadable_code_ = PEDDPC_REFUSED;
};

template <class T>
MatrixSpan<T> ticks(T* values, int count, int channels) {
  return {values, channels, count / channels};
}

constexpr int measured_channels(const Dimensions& d) {
  return detail::size_of(detail::Extent::measured, d);
}

/// What `configure` would say of them.
template <class T>
Error check_settings(const Dimensions& d, const BasicSettings<T>& settings) {
  if (d.method == Method::window)
    return detail::Validation<T>::settings(detail::WindowSizes(d), settings);
  return detail::Validation<T>::settings(detail::AutoSizes(d),
                                         detail::for_method(d.method, settings));
}

}  // namespace peddpc::c_api
