// The fuzzer's input as a file, since the parsers start from the bytes on disk.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <string>

#include "harnesses.hpp"

namespace peddpc::fuzz {

/// The path of a file in memory, which holds the input until the next call for that slot.
inline std::string file_with(Input input, std::size_t slot = 0) {
  static const std::array files = {memfd_create("input", 0), memfd_create("input", 0)};
  const int file = files.at(slot);
  expect(ftruncate(file, 0) == 0 &&
         pwrite(file, input.data(), input.size(), 0) == std::ssize(input));
  return "/proc/self/fd/" + std::to_string(file);
}

}  // namespace peddpc::fuzz
