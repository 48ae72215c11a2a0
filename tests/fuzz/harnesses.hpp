// One function a parser. Each takes any bytes, and aborts if the parser breaks a promise.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <span>

namespace peddpc::fuzz {

using Input = std::span<const std::uint8_t>;

void log(Input input);
void labels(Input input);
void series(Input input);
void xlsx(Input input);
void mat(Input input);
void scenario(Input input);
void qp(Input input);
void snapshot(Input input);
void link(Input input);

inline void expect(bool promise) {
  if (!promise) std::abort();
}

}  // namespace peddpc::fuzz
