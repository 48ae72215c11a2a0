// What the host and the target say to each other: one request for each call of the controller, and
// one reply to it. Raise kVersion in a release that changes any of their layouts.
#pragma once

#include <cstdint>

#include "peddpc/settings.hpp"
#include "peddpc/shape.hpp"
#include "peddpc/step.hpp"

namespace peddpc::hil {

inline constexpr std::uint8_t kVersion = 3;
inline constexpr int kCheckTicks = 5;
inline constexpr int kPathNumbers = 6;

enum class Kind : std::uint8_t {
  /// Starts a session with a new controller. It holds sizeof(Scalar); the reply is a `Target`.
  hello = 0,

  // These hold the call's arguments. The reply holds its result and a `Cost`.
  memory_bytes,
  configure,
  set_setpoint,
  input,
  step,
  set_reference,  ///< Each matrix is a byte with its rows, and an array of its columns.
  retune,
  set_input_bounds,
  set_output_bounds,
  set_learning,
  set_manual,
  load,  ///< Of an earlier recording. Its matrices are as those of `set_reference`.
  reset_trip,

  /// Waits for `kCheckTicks` of the target's ticker. The reply holds the clock cycles that they
  /// should
  /// take, or 0 without a ticker, and a `Cost`.
  check_ticker,
  /// A call again. It holds one array, with `kPathNumbers` for each path: the model's numbers, and
  /// then 1 if it was learned.
  start_from,

  // Replies. Only `done` holds anything.
  done = 0x80,
  malformed,      ///< The request is intact, but is not one that this target knows.
  no_session,     ///< There was no `hello` since the target started.
  other_version,  ///< The header holds the target's version.
  /// The request has arrived, and its reply will follow. A target that computes does not read its
  /// link, so a repeat meanwhile would overrun its UART.
  working,
};

constexpr bool is_reply(Kind kind) {
  return kind >= Kind::done;
}

struct Target {
  /// The memory that it can give a controller.
  std::uint32_t pool_bytes = 0;
  std::uint32_t clock_hz = 0;
};

/// What one call took on the target, without the link's work.
struct Cost {
  std::uint32_t cycles = 0;
  /// 0 where the target cannot measure it.
  std::uint32_t stack_bytes = 0;
};

// A struct's layout on the wire, for `Reader` and `Writer` alike.

template <class Wire>
void fields(Wire& wire, Target& target) {
  wire(target.pool_bytes, target.clock_hz);
}

template <class Wire>
void fields(Wire& wire, Cost& cost) {
  wire(cost.cycles, cost.stack_bytes);
}

template <class Wire>
void fields(Wire& wire, Dimensions& dimensions) {
  detail::for_each_dimension([&](const char*, auto& field) { wire(field); }, dimensions);
}

template <class Wire, class Scalar, class Arrays>
void fields(Wire& wire, BasicSettings<Scalar, Arrays>& settings) {
  detail::for_each_setting([&](const char*, auto& field) { wire(field); }, settings);
}

template <class Wire, class Scalar>
void fields(Wire& wire, BasicStep<Scalar, Span<const Scalar>>& step) {
  detail::for_each_report_field([&](const char*, auto& field) { wire(field); }, step);
  wire(step.input, step.plane_normal);
}

}  // namespace peddpc::hil
