// Values as bytes, and back. Numbers are little-endian and copied bit for bit, so a NaN keeps its
// payload. An array is a 16-bit count and its numbers, a text ends with a zero, and a struct is its
// fields in the order of its `fields` overload.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "peddpc/error.hpp"
#include "peddpc/span.hpp"

namespace peddpc::hil {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the link copies numbers as they are");

using Bytes = Span<const std::uint8_t>;

template <class T>
inline constexpr bool kIsNumber = std::is_arithmetic_v<T> || std::is_enum_v<T>;

template <class T, class = void>
inline constexpr bool kIsArray = false;
template <class T>
inline constexpr bool kIsArray<T, std::void_t<decltype(std::declval<T>().data())>> = true;

class Writer {
 public:
  explicit Writer(Span<std::uint8_t> buffer) : buffer_(buffer) {}

  template <class... Values>
  void operator()(const Values&... values) {
    (write(values), ...);
  }

  /// False if something did not fit.
  [[nodiscard]] bool ok() const { return ok_; }
  [[nodiscard]] Bytes bytes() const { return {buffer_.data(), size_}; }

 private:
  template <class T>
  void write(const T& value) {
    if constexpr (kIsNumber<T>) {
      copy(&value, sizeof value);
    } else if constexpr (kIsArray<T>) {
      write(static_cast<std::uint16_t>(value.size()));
      copy(value.data(), value.size() * sizeof *value.data());
    } else {
      T changeable = value;  // `fields` serves the Reader too.
      fields(*this, changeable);
    }
  }

  void write(const char* text) { copy(text, std::strlen(text) + 1); }
  void write(Error error) { (*this)(error.field(), error.message()); }

  void copy(const void* source, std::size_t count) {
    ok_ = ok_ && count <= static_cast<std::size_t>(buffer_.size() - size_);
    if (!ok_ || count == 0) return;
    std::memcpy(buffer_.data() + size_, source, count);
    size_ += static_cast<int>(count);
  }

  Span<std::uint8_t> buffer_;
  int size_ = 0;
  bool ok_ = true;
};

/// Takes any bytes safely. Texts that it returns point into the bytes, and arrays into `storage`.
template <class Scalar = double>
class Reader {
 public:
  explicit Reader(Bytes bytes, Span<Scalar> storage = {}) : rest_(bytes), storage_(storage) {}

  template <class... Values>
  void operator()(Values&... values) {
    (read(values), ...);
  }

  /// True if the bytes held exactly what was read. Until then, use none of the values.
  [[nodiscard]] bool complete() const { return ok_ && rest_.size() == 0; }
  [[nodiscard]] Bytes rest() const { return rest_; }

 private:
  template <class T>
  void read(T& value) {
    if constexpr (kIsNumber<T>) {
      copy(&value, sizeof value);
    } else {
      fields(*this, value);
    }
  }

  void read(bool& value) {
    std::uint8_t byte = 0;
    read(byte);
    value = byte != 0;
  }

  void read(Span<const Scalar>& values) {
    std::uint16_t count = 0;
    read(count);
    ok_ = ok_ && count <= storage_.size();
    copy(storage_.data(), count * sizeof(Scalar));
    if (ok_) values = take(storage_, count);
  }

  void read(const char*& text) {
    const std::uint8_t* end = std::find(rest_.begin(), rest_.end(), 0);
    ok_ = ok_ && end != rest_.end();
    if (!ok_) return;
    const Bytes letters = take(rest_, static_cast<int>(end - rest_.begin()) + 1);
    text = reinterpret_cast<const char*>(letters.data());
  }

  void read(Error& error) {
    const char* field = "";
    const char* message = "";
    (*this)(field, message);
    error = *message == '\0' ? Error() : Error(field, message);
  }

  void copy(void* target, std::size_t count) {
    ok_ = ok_ && count <= static_cast<std::size_t>(rest_.size());
    if (ok_ && count > 0) std::memcpy(target, take(rest_, static_cast<int>(count)).data(), count);
  }

  /// Splits off the first `count` elements.
  template <class T>
  static Span<const T> take(Span<T>& span, int count) {
    const Span<const T> first(span.data(), count);
    span = Span<T>(span.data() + count, span.size() - count);
    return first;
  }

  Bytes rest_;
  Span<Scalar> storage_;
  bool ok_ = true;
};

}  // namespace peddpc::hil
