#include "io/progress.hpp"

#include <fmt/format.h>

#include <cstdio>
#include <utility>

#include "io/system.hpp"

namespace peddpc::tools {
namespace {

constexpr const char* kEraseLine = "\r\x1B[K";

}  // namespace

Progress::Progress(int total, std::string unit)
    : total_(total), unit_(std::move(unit)), on_terminal_(errors_go_to_terminal()) {}

Progress::~Progress() {
  if (shown_) std::fputs(kEraseLine, stderr);
}

void Progress::update(int done) {
  if (!on_terminal_ || done < 1) return;
  const auto now = Clock::now();
  if (now - last_shown_ < std::chrono::milliseconds(250)) return;
  last_shown_ = now;
  shown_ = true;
  const double seconds = std::chrono::duration<double>(now - start_).count();
  fmt::print(stderr, "{}{} of {} {}, about {:.0f} s left", kEraseLine, done, total_, unit_,
             seconds * (total_ - done) / done);
}

}  // namespace peddpc::tools
