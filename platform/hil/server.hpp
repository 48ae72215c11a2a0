// The target's end of the link. It executes each request exactly once: the next sequence number is
// executed, the last one is answered again from memory, and any other is ignored. It is portable,
// and needs only bytes.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <variant>

#include "hil/frame.hpp"
#include "hil/session.hpp"

namespace peddpc::hil {

/// `Meter` has a static `clock_hz()`, the `measure` that `Session` describes, and `wait(ticks)`,
/// which runs the board's ticker and returns the cycles that it should have taken.
template <class Meter>
class Server {
 public:
  /// The pool is the controller's memory.
  explicit Server(Span<std::byte> pool) : pool_(pool) {}

  /// Takes one received byte, and calls `send(byte)` for each byte of the reply, if one is due.
  template <class Send>
  void feed(std::uint8_t byte, Send&& send) {
    const std::optional<Frame> request = decoder_.feed(byte);
    if (!request || is_reply(request->kind)) return;
    if (is_next(*request)) {
      encode(Frame{Kind::working, request->sequence, {}}, send);
      encode(run(*request), send);
    } else if (const std::optional<Frame> reply = answer(*request)) {
      encode(*reply, send);
    }
  }

 private:
  using DoubleSession = Session<double, Meter>;
  using FloatSession = Session<float, Meter>;
  static constexpr int kMaxReply = 1024;

  [[nodiscard]] bool in_session() const {
    return !std::holds_alternative<std::monostate>(session_);
  }

  [[nodiscard]] bool is_next(const Frame& request) const {
    if (request.version != kVersion) return false;
    if (request.kind == Kind::hello && (!in_session() || request.sequence != hello_sequence_))
      return true;
    return in_session() && request.sequence == last_reply_.sequence + 1;
  }

  /// For a request that is not to be executed.
  [[nodiscard]] std::optional<Frame> answer(const Frame& request) const {
    if (request.version != kVersion) return Frame{Kind::other_version, request.sequence, {}};
    if (!in_session()) return Frame{Kind::no_session, request.sequence, {}};
    if (request.sequence == last_reply_.sequence) return last_reply_;
    return std::nullopt;
  }

  Frame run(const Frame& request) {
    Writer reply(reply_buffer_);
    const bool done = execute(request, reply) && reply.ok();
    last_reply_ = done ? Frame{Kind::done, request.sequence, reply.bytes()}
                       : Frame{Kind::malformed, request.sequence, {}};
    return last_reply_;
  }

  bool execute(const Frame& request, Writer& reply) {
    if (request.kind == Kind::hello) return start_session(request, reply);
    if (request.kind == Kind::check_ticker) {
      std::uint32_t due = 0;
      const Cost cost = Meter::measure([&] { due = Meter::wait(kCheckTicks); });
      reply(due, cost);
      return true;
    }
    auto* const in_double = std::get_if<DoubleSession>(&session_);
    auto* const in_float = std::get_if<FloatSession>(&session_);
    return (in_double && in_double->execute(request, reply)) ||
           (in_float && in_float->execute(request, reply));
  }

  bool start_session(const Frame& request, Writer& reply) {
    const int scalar_bytes = request.payload.size() == 1 ? request.payload[0] : 0;
    switch (scalar_bytes) {
      case sizeof(double): session_.template emplace<DoubleSession>(pool_); break;
      case sizeof(float): session_.template emplace<FloatSession>(pool_); break;
      default: session_.template emplace<std::monostate>(); return false;
    }
    hello_sequence_ = request.sequence;
    reply(Target{static_cast<std::uint32_t>(pool_.size()), Meter::clock_hz()});
    return true;
  }

  Span<std::byte> pool_;
  Decoder decoder_;
  std::variant<std::monostate, DoubleSession, FloatSession> session_;
  /// Tells a repeat of this session's hello from a new host's, which starts at a random number.
  std::uint32_t hello_sequence_ = 0;
  Frame last_reply_;
  std::array<std::uint8_t, kMaxReply> reply_buffer_{};
};

}  // namespace peddpc::hil
