#include "peddpc/detail/auto/describe/curve.hpp"

#include <array>

#include "auto/describe/path.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

template <class T>
T weight_of(int tick) {
  return 1 / (static_cast<T>(tick) + kEarlyTicks<T>);
}

/// Least squares. The gain is linear, and the times come from Hooke and Jeeves's pattern search.
template <class T>
class CurveSearch {
 public:
  /// Numbers that hardly interact: 1 / (1 + the first lag), the sum of the second lag and the
  /// delay, and the second lag's share of that. Times are in ticks.
  using Point = std::array<T, 3>;
  struct Trial {
    Point point;
    T gain;
    T squares;
  };

  CurveSearch(Span<const T> response, int stride, int order, T* work)
      : response_(response), stride_(stride), order_(static_cast<T>(order)), work_(work) {}

  [[nodiscard]] Path<T> path(const Point& point, T gain) const {
    const auto stride = static_cast<T>(stride_);
    const T lag = std::max(stride * (1 / point[0] - 1), kShortestLag<T>);
    const T second = std::min(stride * point[1] * point[2], lag);
    return {gain, lag, second, stride * point[1] - second};
  }

  [[nodiscard]] Trial evaluate(Point point) const {
    point[0] = std::clamp(point[0], 1 / kEndlessLag<T>, T{1});
    point[1] = std::clamp(point[1], T{0}, 2 * order_);
    point[2] = std::clamp(point[2], T{0}, T{1});
    const Path<T> tried = path(point, 1);
    PathFilter<T> filter(tried, stride_);
    const T delay = tried.delay / static_cast<T>(stride_);
    T product = 0;
    T energy = kFaded<T> * kFaded<T>;
    for (int k = 0; k < response_.size(); ++k) {
      const T step = std::clamp(static_cast<T>(k + 1) - delay, T{0}, T{1});
      work_[k] = filter.advance(step);
      const T weighted = weight_of<T>(k) * work_[k];
      product += weighted * response_[k];
      energy += weighted * work_[k];
    }
    Trial trial{point, product / energy, 0};
    for (int k = 0; k < response_.size(); ++k) {
      const T residual = response_[k] - trial.gain * work_[k];
      trial.squares += weight_of<T>(k) * residual * residual;
    }
    return trial;
  }

  /// The best of a coarse grid, with no second lag.
  [[nodiscard]] Trial scan() const {
    constexpr int kDelays = 12;
    constexpr std::array kLags{1, 8, 64};
    Trial best = evaluate({1, 0, 0});  // What a response of zeros is left with.
    for (int i = 0; i < kDelays; ++i) {
      const T delay = order_ * (static_cast<T>(i) + T{1} / 2) / kDelays;
      for (const int lag : kLags) offer({1 / static_cast<T>(1 + lag), delay, 0}, best);
    }
    return best;
  }

  /// Varies the first `count` numbers.
  [[nodiscard]] Trial descend(Trial best, std::size_t count) const {
    constexpr int kMostRounds = 100;
    T step = T{1} / 4;
    Point before = best.point;
    for (int round = 0; round < kMostRounds && step > kNegligible<T> / 2; ++round) {
      // A way that has paid is followed further, which takes it along a narrow valley.
      const bool coasting = before != best.point;
      Point ahead;
      for (std::size_t i = 0; i < 3; ++i) ahead[i] = 2 * best.point[i] - before[i];
      before = best.point;
      const Trial found = explore(coasting ? evaluate(ahead) : best, step, count);
      if (found.squares < (1 - kNegligible<T>)*best.squares) {
        best = found;
      } else if (!coasting) {
        step /= 2;
      }
    }
    return best;
  }

 private:
  bool offer(const Point& point, Trial& best) const {
    const Trial trial = evaluate(point);
    if (!(trial.squares < best.squares)) return false;
    best = trial;
    return true;
  }

  [[nodiscard]] Trial explore(Trial best, T step, std::size_t count) const {
    const Point sizes{best.point[0] + 1 / static_cast<T>(response_.size()), best.point[1] + 1, 2};
    for (std::size_t i = 0; i < count; ++i) {
      for (const T way : {step, -step}) {
        Point point = best.point;
        point[i] += way * sizes[i];
        if (offer(point, best)) break;
      }
    }
    return best;
  }

  Span<const T> response_;
  int stride_;
  T order_;
  T* work_;
};

/// A trace of an unstable mode, such as a predictor of noise-free data may have, does not count.
template <class T>
bool runs_away(Span<const T> response) {
  const int late = 2 * response.size() / 3;
  std::array<T, 2> steepest{};
  T gone = 0;
  for (int k = 0; k < response.size(); ++k) {
    T& most = steepest[k < late ? 0 : 1];
    most = std::max(most, std::abs(response[k] - (k > 0 ? response[k - 1] : 0)));
    if (k > late) gone = std::max(gone, std::abs(response[k] - response[late]));
  }
  return steepest[1] > kSteepening<T> * steepest[0] &&
         gone > kSwing<T> * largest_magnitude(response.data(), response.size());
}

template <class T>
bool swings(Span<const T> response, T gain) {
  T peak = 0;
  T trough = 0;
  const T least = kSwing<T> * largest_magnitude(response.data(), response.size());
  for (const T value : response) {
    const T level = gain < 0 ? -value : value;
    if (peak > least && peak - trough > least && level - trough > kSwing<T> * (peak - trough))
      return true;
    trough = level > peak ? level : std::min(trough, level);
    peak = std::max(peak, level);
  }
  return false;
}

}  // namespace

template <class T>
T size_of_response(Span<const T> response) {
  T squares = 0;
  for (int k = 0; k < response.size(); ++k) squares += weight_of<T>(k) * response[k] * response[k];
  return std::sqrt(squares);
}

template <class T>
BasicModel<T> model_of_response(Span<const T> response, T size, int stride, int order, T* work) {
  const CurveSearch<T> search(response, stride, order, work);
  auto best = search.descend(search.scan(), 2);
  const auto with_second = search.descend(search.evaluate({best.point[0], best.point[1], 0.5}), 3);
  const T floor = kNegligible<T> * size;
  if (best.squares > kWorthSecondLag<T> * with_second.squares + floor * floor) best = with_second;

  BasicModel<T> model = unknown_model<T>();
  model.stride = stride;
  model.misfit = std::sqrt(best.squares) / std::max(size, kFaded<T>);
  const bool strong = size_of_response(response) > kWeakPath<T> * size;
  if (strong && runs_away(response)) {
    model.fit = Fit::unstable;
  } else if (model.misfit <= kPoorFit<T>) {
    model.fit = best.point[0] * kIntegratingLag<T> < 1 ? Fit::integrator : Fit::lags;
  } else {
    model.fit = strong && swings(response, best.gain) ? Fit::resonant : Fit::poor;
  }
  if (model.fit == Fit::resonant) model.gain = best.gain;
  if (model.fit < Fit::resonant) search.path(best.point, best.gain).write(model);
  return model;
}

template double size_of_response(Span<const double>);
template float size_of_response(Span<const float>);
template BasicModel<double> model_of_response(Span<const double>, double, int, int, double*);
template BasicModel<float> model_of_response(Span<const float>, float, int, int, float*);

}  // namespace peddpc::detail
