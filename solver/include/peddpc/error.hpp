// The result of a call that can refuse its arguments. A refused call changes nothing.
#pragma once

namespace peddpc {

/// Converts to true when the call was refused. The texts are static, and never null.
class [[nodiscard]] Error {
 public:
  constexpr Error() = default;
  constexpr Error(const char* field, const char* message) : field_(field), message_(message) {}

  constexpr explicit operator bool() const { return message_ != nullptr; }

  /// The setting or argument at fault, such as "lambda_alpha".
  [[nodiscard]] constexpr const char* field() const { return *this ? field_ : ""; }

  /// The field and the rule that it breaks, such as "lambda_alpha must be positive and finite".
  [[nodiscard]] constexpr const char* message() const { return *this ? message_ : ""; }

 private:
  const char* field_ = nullptr;
  const char* message_ = nullptr;
};

}  // namespace peddpc
