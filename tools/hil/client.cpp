#include "hil/client.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

namespace peddpc::tools {

Client::Client(Port port, Port::Clock::duration timeout)
    : port_(std::move(port)), timeout_(timeout), sequence_(std::random_device()()) {}

hil::Bytes Client::exchange(const hil::Frame& request) {
  constexpr std::size_t kTypicalReplyBytes = 64;
  constexpr std::chrono::milliseconds kTypicalLatency(50);

  std::vector<std::uint8_t> bytes;
  hil::encode(request, [&](std::uint8_t byte) { bytes.push_back(byte); });
  const auto round_trip = kTypicalLatency + port_.wire_time(bytes.size() + kTypicalReplyBytes);
  const auto deadline = Port::Clock::now() + round_trip + timeout_;

  // Each wait is longer than the last, so that a slow target is not buried in repeats.
  for (int attempt = 1; Port::Clock::now() < deadline; ++attempt) {
    if (attempt > 1) ++resends_;
    port_.write(bytes, deadline);
    if (receive_reply(std::min(deadline, Port::Clock::now() + attempt * round_trip))) return reply_;
  }
  fail(fmt::format("timed out: the target did not answer for {:g} s. {}",
                   std::chrono::duration<double>(timeout_).count(),
                   request.kind == hil::Kind::hello
                       ? "Check that it runs the hil image, and at this baud rate"
                       : "If one step can take that long, raise --timeout"));
}

bool Client::receive_reply(Port::Clock::time_point deadline) {
  constexpr std::size_t kMostText = 300;
  for (bool received = false;;) {
    const auto bytes = port_.read(deadline);
    if (!bytes) fail("the link closed: the target has stopped or was unplugged");
    if (bytes->empty()) return false;

    for (const std::uint8_t byte : *bytes) {
      const auto frame = decoder_.feed(byte);
      if (frame && is_reply(frame->kind) && frame->sequence == sequence_) {
        accept(*frame);
        received = true;
      }
      if (byte == '\n' || byte == '\r') continue;
      if (byte < ' ' || byte >= hil::kFlag) {
        text_.clear();
      } else if (text_.size() < kMostText) {
        text_ += static_cast<char>(byte);
      }
    }
    if (received) return true;
  }
}

void Client::accept(const hil::Frame& reply) {
  if (reply.version != hil::kVersion) {
    fail(
        fmt::format("the target speaks version {} of the link, and this program version {}; "
                    "rebuild the hil image",
                    reply.version, hil::kVersion));
  }
  if (reply.kind == hil::Kind::no_session) fail("the target restarted, and lost its controller");
  if (reply.kind != hil::Kind::done) {
    fail("the target did not understand a request; rebuild the hil image");
  }
  reply_.assign(reply.payload.begin(), reply.payload.end());
}

void Client::fail(const std::string& problem) const {
  constexpr std::size_t kShortestText = 8;  // Noise has shorter runs of printable bytes.
  if (text_.size() < kShortestText) throw LinkError(problem);
  throw LinkError(fmt::format("{}. It last sent \"{}\"", problem, text_));
}

}  // namespace peddpc::tools
