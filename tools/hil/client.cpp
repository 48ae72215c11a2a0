#include "hil/client.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

namespace peddpc::tools {
namespace {

const char* remedy_for_silence(hil::Kind request) {
  if (request == hil::Kind::hello) return "Check that it runs the hil image, and at this baud rate";
  if (request == hil::Kind::check_ticker) {
    return "Its ticker never woke: check that SysTick runs, and leave idle() out of the board's "
           "file";
  }
  return "If one step can take that long, raise --timeout";
}

}  // namespace

Client::Client(Port port, Port::Clock::duration timeout)
    : port_(std::move(port)), timeout_(timeout), sequence_(std::random_device()()) {}

hil::Bytes Client::exchange(const hil::Frame& request) {
  constexpr std::size_t kTypicalReplyBytes = 64;
  constexpr std::chrono::milliseconds kTypicalLatency(50);

  std::vector<std::uint8_t> bytes;
  hil::encode(request, [&](std::uint8_t byte) { bytes.push_back(byte); });
  const auto round_trip = kTypicalLatency + port_.wire_time(bytes.size() + kTypicalReplyBytes);
  const auto deadline = Port::Clock::now() + round_trip + timeout_;

  // Each wait is longer than the last, so that a slow target is not buried in repeats. A second
  // attempt is always made, for a reply that was lost whole.
  for (int attempt = 1; attempt <= 2 || Port::Clock::now() < deadline; ++attempt) {
    if (attempt > 1) ++resends_;
    port_.write(bytes, std::max(deadline, Port::Clock::now() + round_trip));
    if (receive_reply(attempt * round_trip)) return reply_;
  }
  fail(fmt::format("timed out: the target did not answer for {:g} s. {}",
                   std::chrono::duration<double>(timeout_).count(),
                   remedy_for_silence(request.kind)));
}

/// A target that says it is working has the whole timeout, unless bytes of its reply have come.
bool Client::receive_reply(Port::Clock::duration patience) {
  const auto limit = Port::Clock::now() + patience + timeout_;
  auto deadline = Port::Clock::now() + patience;
  for (bool working = false, received = false; !received;) {
    const auto bytes = port_.read(std::min(deadline, limit));
    if (!bytes) fail("the link closed: the target has stopped or was unplugged");
    if (bytes->empty()) return false;

    for (const std::uint8_t byte : *bytes) {
      note_text(byte);
      if (working) deadline = Port::Clock::now() + patience;
      const auto frame = decoder_.feed(byte);
      if (!frame || !is_reply(frame->kind) || frame->sequence != sequence_) continue;
      if (frame->kind == hil::Kind::working) {
        working = true;
        deadline = limit;
      } else {
        accept(*frame);
        received = true;
      }
    }
  }
  return true;
}

void Client::note_text(std::uint8_t byte) {
  constexpr std::size_t kMostText = 300;
  if (byte == '\n' || byte == '\r') return;
  if (byte < ' ' || byte >= hil::kFlag) {
    text_.clear();
  } else if (text_.size() < kMostText) {
    text_ += static_cast<char>(byte);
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
