// An owned POSIX file descriptor.
#pragma once

#include <unistd.h>

#include <utility>

namespace peddpc::tools {

class Descriptor {
 public:
  /// A negative number, as a failed call returns, makes an empty one.
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  ~Descriptor() { close(); }

  void close() {
    if (number_ >= 0) ::close(std::exchange(number_, -1));
  }

  [[nodiscard]] int get() const { return number_; }

 private:
  int number_;
};

}  // namespace peddpc::tools
