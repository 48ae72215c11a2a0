// A line on standard error that shows how far long work has got.
#pragma once

#include <chrono>
#include <string>

namespace peddpc::tools {

/// Silent unless standard error is a terminal and the work takes a noticeable time.
class Progress {
 public:
  /// `unit` names what is counted, such as "ticks".
  Progress(int total, std::string unit);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  /// Erases the line.
  ~Progress();

  void update(int done);

 private:
  using Clock = std::chrono::steady_clock;

  int total_;
  std::string unit_;
  bool on_terminal_;
  bool shown_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_shown_ = start_;
};

}  // namespace peddpc::tools
