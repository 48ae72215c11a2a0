// A hil target on a thread behind a pty, with a cable that a test can make unreliable.
#pragma once

#include <fcntl.h>
#include <poll.h>

#include <atomic>
#include <chrono>
#include <cstdlib>
#include <functional>
#include <optional>
#include <string>
#include <thread>

#include "bytes.hpp"
#include "counting_meter.hpp"
#include "hil/descriptor.hpp"
#include "hil/server.hpp"

namespace peddpc::hil {

class PtyTarget {
 public:
  /// Sees each frame in either direction, and may change its bytes or act on the target.
  using Cable = std::function<void(const Frame&, ByteVector&, PtyTarget&)>;

  explicit PtyTarget(Cable cable, int pool_bytes) : cable_(std::move(cable)), pool_(pool_bytes) {
    restart();
    thread_ = std::thread([this] { serve(); });
  }
  ~PtyTarget() {
    stop_ = true;
    thread_.join();
  }

  [[nodiscard]] const std::string& device() const { return device_; }

  // For the cable alone to call.
  void restart() { server_.emplace(pool_); }
  void unplug() { master_.close(); }
  /// Is deaf for a while, as a target that computes is. Returns the bytes that it missed.
  int discard_for(std::chrono::milliseconds time) {
    std::this_thread::sleep_for(time);
    pollfd request{master_.get(), POLLIN, 0};
    ByteVector missed(4096);
    return poll(&request, 1, 0) > 0
               ? static_cast<int>(read(master_.get(), missed.data(), missed.size()))
               : 0;
  }

 private:
  void serve() {
    while (!stop_) {
      pollfd request{master_.get(), POLLIN, 0};
      ByteVector received(256);
      if (poll(&request, 1, 5) <= 0) continue;
      received.resize(std::max<ssize_t>(0, read(master_.get(), received.data(), received.size())));

      // Byte by byte, as a UART would: each frame leaves before the target goes on.
      const auto send = [&](std::uint8_t byte) {
        const ByteVector frame = through_cable(replies_, {byte});
        if (!frame.empty() && write(master_.get(), frame.data(), frame.size()) < 0) stop_ = true;
      };
      for (const std::uint8_t byte : through_cable(requests_, received)) server_->feed(byte, send);
    }
  }

  ByteVector through_cable(Decoder& decoder, const ByteVector& bytes) {
    ByteVector result;
    for (const std::uint8_t byte : bytes) {
      const std::optional<Frame> frame = decoder.feed(byte);
      if (!frame) continue;
      ByteVector carried = encoded(*frame);
      cable_(*frame, carried, *this);
      result.insert(result.end(), carried.begin(), carried.end());
    }
    return result;
  }

  tools::Descriptor master_{posix_openpt(O_RDWR | O_NOCTTY)};
  std::string device_ = unlockpt(master_.get()) == 0 ? ptsname(master_.get()) : "no pty";
  /// Keeps the master from reporting a hang-up while the host has the device closed.
  tools::Descriptor slave_{open(device_.c_str(), O_RDWR | O_NOCTTY)};
  Cable cable_;
  std::vector<std::byte> pool_;
  std::optional<Server<CountingMeter>> server_;
  Decoder requests_;
  Decoder replies_;
  std::atomic<bool> stop_ = false;
  std::thread thread_;
};

}  // namespace peddpc::hil
