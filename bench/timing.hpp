// Times of deterministic work that is done several times over. All are in microseconds.
#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

namespace peddpc::bench {

template <class Work>
double time_us(Work&& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  const auto time = std::chrono::steady_clock::now() - start;
  return std::chrono::duration<double, std::micro>(time).count();
}

/// One piece of work. Its least time is its cost; the rest is what else the machine was doing.
struct Time {
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
};

inline void record(Time& time, double us) {
  time = {std::min(time.least, us), std::max(time.most, us)};
}

/// By nearest rank. There must be a value.
inline double quantile(std::vector<double> values, double fraction) {
  std::sort(values.begin(), values.end());
  const double rank = std::ceil(fraction * static_cast<double>(values.size()));
  return values[static_cast<std::size_t>(rank) - 1];
}

struct Spread {
  double median;
  double p99;
  double worst;
  double raw_maximum;  ///< Over every repeat. The others are over the least times.
};

inline Spread spread(const std::vector<Time>& times) {
  std::vector<double> least;
  double most = 0;
  for (const Time& time : times) {
    least.push_back(time.least);
    most = std::max(most, time.most);
  }
  return {quantile(least, 0.5), quantile(least, 0.99), quantile(least, 1), most};
}

}  // namespace peddpc::bench
