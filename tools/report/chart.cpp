#include "report/chart.hpp"

#include <algorithm>
#include <cmath>

namespace peddpc::tools {
namespace {

constexpr int kMaxPoints = 1000;

}  // namespace

Envelope::Envelope(int first, int end)
    : first_(first), end_(end), ticks_per_point_((end - first - 1) / kMaxPoints + 1) {
  for (int k = first; k < end; k += ticks_per_point_) {
    points_.push_back({(k + std::min(k + ticks_per_point_, end) - 1) / 2.0});
  }
  counts_.resize(points_.size());
}

void Envelope::add(int k, double min, double mean, double max) {
  if (k < first_ || k >= end_ || !std::isfinite(mean)) return;
  const int index = (k - first_) / ticks_per_point_;
  Point& point = points_[index];
  const int seen = ++counts_[index];
  point.min = std::fmin(point.min, min);
  point.max = std::fmax(point.max, max);
  point.mean = seen == 1 ? mean : point.mean + (mean - point.mean) / seen;
}

}  // namespace peddpc::tools
