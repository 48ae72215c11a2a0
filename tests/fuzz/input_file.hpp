// The fuzzer's input as a file, since the parsers start from the bytes on disk.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <string>

#include "harnesses.hpp"

namespace peddpc::fuzz {

/// The path of a file in memory, which holds the input until the next call.
inline std::string file_with(Input input) {
  static const int file = memfd_create("input", 0);
  expect(ftruncate(file, 0) == 0 &&
         pwrite(file, input.data(), input.size(), 0) == std::ssize(input));
  return "/proc/self/fd/" + std::to_string(file);
}

}  // namespace peddpc::fuzz
