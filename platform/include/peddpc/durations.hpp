// A record of times that takes 1 kB however long it runs: a histogram with eight bins an octave.
#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <limits>

namespace peddpc {

class Durations {
 public:
  void add(std::chrono::nanoseconds time) {
    max_ = std::max(max_, time);
    // Halving every count keeps the proportions, and a 1 kHz loop fills a bin in 50 days.
    if (++counts_[bin_of(time.count())] == std::numeric_limits<std::uint32_t>::max()) {
      for (auto& count : counts_) count /= 2;
    }
  }

  [[nodiscard]] std::chrono::nanoseconds max() const { return max_; }

  /// A time that `percent` of the record does not exceed. Below 4 s it is at most 12.5 % too high.
  [[nodiscard]] std::chrono::nanoseconds percentile(int percent) const {
    std::int64_t total = 0;
    for (const auto count : counts_) total += count;
    std::int64_t seen = 0;
    for (int bin = 0; bin + 1 < kBins; ++bin) {
      seen += counts_[bin];
      if (seen > 0 && 100 * seen >= percent * total) {
        return std::min(max_, std::chrono::nanoseconds(start_of(bin + 1) - 1));
      }
    }
    return max_;
  }

 private:
  static constexpr int kPerOctave = 8;
  static constexpr int kBins = 30 * kPerOctave;

  /// In nanoseconds. The first two octaves' bins are 1 ns wide.
  static constexpr std::int64_t start_of(int bin) {
    if (bin < kPerOctave) return bin;
    return std::int64_t{kPerOctave + bin % kPerOctave} << (bin / kPerOctave - 1);
  }

  static constexpr int bin_of(std::int64_t nanoseconds) {
    int bin = 0;
    for (int stride = 128; stride > 0; stride /= 2) {
      if (bin + stride < kBins && start_of(bin + stride) <= nanoseconds) bin += stride;
    }
    return bin;
  }

  std::array<std::uint32_t, kBins> counts_{};
  std::chrono::nanoseconds max_{};
};

}  // namespace peddpc
