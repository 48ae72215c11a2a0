// The host's end of the link. It has one request under way at a time, and sends it again until the
// reply with its sequence number arrives, but never while the target says that it is working. The
// target's server makes the repeats harmless.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "hil/frame.hpp"
#include "hil/port.hpp"

namespace peddpc::tools {

/// The target is silent, gone, or not one that this program can talk to.
struct LinkError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Client {
 public:
  /// `timeout` is how long one request may go unanswered.
  Client(Port port, Port::Clock::duration timeout);

  /// Returns the reply's payload, which lasts until the next request. Throws LinkError.
  template <class... Arguments>
  hil::Bytes request(hil::Kind kind, const Arguments&... arguments) {
    hil::Writer write(request_);
    write(arguments...);
    if (!write.ok()) fail("a request is too large for one frame");
    return exchange({kind, ++sequence_, write.bytes()});
  }

  /// How many times a request was sent again.
  [[nodiscard]] int resends() const { return resends_; }

  /// Throws LinkError, and quotes any text that the target sent last, such as a fault report.
  [[noreturn]] void fail(const std::string& problem) const;

 private:
  hil::Bytes exchange(const hil::Frame& request);
  bool receive_reply(Port::Clock::duration patience);
  void note_text(std::uint8_t byte);
  void accept(const hil::Frame& reply);

  Port port_;
  Port::Clock::duration timeout_;
  std::uint32_t sequence_;
  int resends_ = 0;
  hil::Decoder decoder_;
  std::vector<std::uint8_t> request_ = std::vector<std::uint8_t>(hil::kMaxPayload);
  std::vector<std::uint8_t> reply_;
  /// The printable bytes since the last one that was not.
  std::string text_;
};

}  // namespace peddpc::tools
