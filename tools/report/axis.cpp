#include "report/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace peddpc::tools {
namespace {

/// The least of 1, 2 and 5 times a power of ten that is at least `least`.
double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

/// "1e-5", and not "1e-05".
std::string short_number(double value) {
  std::string text = fmt::format("{:.12g}", value);
  if (const std::size_t e = text.find('e'); e != std::string::npos) {
    text = text.substr(0, e + 1) + std::to_string(std::stoi(text.substr(e + 1)));
  }
  return text;
}

}  // namespace

bool Axis::shows(double value) const {
  return std::isfinite(value) && (scale_ == Scale::linear || value > 0);
}

double Axis::coordinate(double value) const {
  // The limits keep every difference finite.
  if (scale_ == Scale::linear) return std::clamp(value, -1e300, 1e300);
  return std::log10(std::clamp(value, 1e-300, 1e300));
}

void Axis::include(double value) {
  if (!shows(value)) return;
  low_ = std::min(low_, coordinate(value));
  high_ = std::max(high_, coordinate(value));
}

void Axis::pad(double share) {
  if (low_ > high_) low_ = high_ = 0;
  if (scale_ == Scale::logarithmic && std::floor(high_) <= std::ceil(low_)) {
    // So that it has two marks.
    low_ = std::floor(low_);
    high_ = std::max(std::ceil(high_), low_ + 1);
  }
  const double size = std::max(std::abs(low_), std::abs(high_));
  const bool flat = high_ - low_ <= 1e-7 * size + 1e-290;
  const double flat_margin = size < 1e-280 ? 1 : size / 10;
  const double margin = flat ? flat_margin : share * (high_ - low_);
  low_ -= margin;
  high_ += margin;
}

double Axis::position(double value) const {
  return (coordinate(value) - low_) / (high_ - low_);
}

std::vector<Axis::Mark> Axis::marks(int most) const {
  const bool linear = scale_ == Scale::linear;
  const double least = (high_ - low_) / most;
  const double step = linear ? round_step(least) : std::ceil(least);
  const double first = std::ceil(low_ / step);
  std::vector<Mark> marks;
  for (int i = 0; (first + i) * step <= high_; ++i) {
    const double at = (first + i) * step;
    const double value = linear ? at : std::pow(10, at);
    marks.push_back({position(value), linear || std::abs(at) < 4 ? short_number(value)
                                                                 : fmt::format("1e{:.0f}", at)});
  }
  return marks;
}

}  // namespace peddpc::tools
