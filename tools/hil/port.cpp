#include "hil/port.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <termios.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <map>
#include <system_error>

#include "io/input_error.hpp"

namespace peddpc::tools {
namespace {

speed_t speed_code(int baud) {
  const std::map<int, speed_t> codes = {{9600, B9600},      {19200, B19200},   {38400, B38400},
                                        {57600, B57600},    {115200, B115200}, {230400, B230400},
                                        {460800, B460800},  {921600, B921600}, {1000000, B1000000},
                                        {2000000, B2000000}};
  if (codes.contains(baud)) return codes.at(baud);
  std::vector<int> known;
  known.reserve(codes.size());
  for (const auto& code : codes) known.push_back(code.first);
  throw InputError("--baud", fmt::format("must be one of {}", fmt::join(known, ", ")));
}

bool worth_retrying() {
  return errno == EAGAIN || errno == EINTR;
}

}  // namespace

Port Port::open_serial(const std::string& device, int baud) {
  const speed_t speed = speed_code(baud);
  Descriptor file(open(device.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
  if (file.get() < 0) {
    const char* remedy = errno == EACCES ? "join the group that owns it, usually dialout"
                                         : "check the name and the cable";
    throw InputError(device,
                     fmt::format("cannot be opened ({}); {}", std::strerror(errno), remedy));
  }
  termios mode{};
  if (tcgetattr(file.get(), &mode) != 0) {
    throw InputError(device, "is not a serial device; give one such as /dev/ttyACM0");
  }
  if (flock(file.get(), LOCK_EX | LOCK_NB) != 0) {
    throw InputError(device, "is in use; close the program that has it open");
  }
  cfmakeraw(&mode);
  cfsetspeed(&mode, speed);
  mode.c_cflag = (mode.c_cflag | CLOCAL | CREAD) & ~(CRTSCTS | CSTOPB);
  mode.c_iflag &= ~IXOFF;
  if (tcsetattr(file.get(), TCSANOW, &mode) != 0) {
    throw InputError(device, fmt::format("refuses {} baud, 8N1; try another --baud", baud));
  }
  return {std::move(file), baud};
}

std::pair<Port, Descriptor> Port::open_pair() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw std::system_error(errno, std::generic_category(), "socketpair");
  }
  return {Port(Descriptor(ends[0]), kDefaultBaud), Descriptor(ends[1])};
}

Port::Clock::duration Port::wire_time(std::size_t bytes) const {
  constexpr int kBitsPerByte = 10;
  return Clock::duration(std::chrono::seconds(kBitsPerByte * bytes)) / baud_;
}

void Port::write(const std::vector<std::uint8_t>& bytes, Clock::time_point deadline) {
  for (std::size_t done = 0; done < bytes.size() && wait_for(POLLOUT, deadline);) {
    const std::size_t left = bytes.size() - done;
    // A plain write to a closed socket would end the program with SIGPIPE.
    ssize_t sent = send(descriptor_.get(), &bytes[done], left, MSG_NOSIGNAL | MSG_DONTWAIT);
    if (sent < 0 && errno == ENOTSOCK) sent = ::write(descriptor_.get(), &bytes[done], left);
    if (sent < 0 && !worth_retrying()) return;
    if (sent > 0) done += sent;
  }
}

std::optional<std::vector<std::uint8_t>> Port::read(Clock::time_point deadline) {
  std::vector<std::uint8_t> bytes(4096);
  while (wait_for(POLLIN, deadline)) {
    const ssize_t received = ::read(descriptor_.get(), bytes.data(), bytes.size());
    if (received < 0 && worth_retrying()) continue;
    if (received <= 0) return std::nullopt;
    bytes.resize(received);
    return bytes;
  }
  return std::vector<std::uint8_t>();
}

bool Port::wait_for(short event, Clock::time_point deadline) const {
  pollfd request{descriptor_.get(), event, 0};
  for (auto now = Clock::now(); now < deadline; now = Clock::now()) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - now);
    if (poll(&request, 1, static_cast<int>(left.count())) > 0) return true;
  }
  return false;
}

}  // namespace peddpc::tools
