// Must fail to link.
#include <vector>

#include "peddpc/board.hpp"

int main() {
  std::vector<std::uint8_t> bytes(peddpc::board::receive());
  for (auto& byte : bytes) byte = peddpc::board::receive();
  return bytes.empty() ? 0 : bytes[bytes.front() % bytes.size()];
}
