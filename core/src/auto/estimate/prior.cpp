#include "peddpc/detail/auto/estimate/prior.hpp"

#include <array>

#include "auto/start_constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// A power series in q: a product of factors a + b·q, over C(q).
template <class T>
class Series {
 public:
  struct Factor {
    T constant;
    T slope;
  };

  Series(const std::array<Factor, 3>& factors, const std::array<T, 3>& poles)
      : factors_(factors), poles_(poles) {}

  /// Writes the terms of q¹ to qᵒʳᵈᵉʳ and the tail, after a shift by some ticks. Returns that of
  /// q⁰.
  T write(int shift, int order, T* lags) {
    T rest = 1;  // The sum of the terms that are still to come.
    for (std::size_t i = 0; i < 3; ++i)
      rest *= (factors_[i].constant + factors_[i].slope) / (1 - poles_[i]);
    T first = 0;
    for (int k = 0; k <= order; ++k) {
      const T term = next(k == shift ? 1 : 0);
      (k == 0 ? first : lags[k - 1]) = term;
      rest -= term;
    }
    lags[order] = rest * (1 - kTailDecay<T>);
    return first;
  }

 private:
  T next(T x) {
    for (std::size_t i = 0; i < 3; ++i) {
      const T y = factors_[i].constant * x + memory_[i];
      memory_[i] = factors_[i].slope * x + poles_[i] * y;
      x = y;
    }
    return x;
  }

  std::array<Factor, 3> factors_;
  std::array<T, 3> poles_;
  std::array<T, 3> memory_{};
};

}  // namespace

template <class T>
void write_coefficients(const AutoSizes& sizes, const ProcessModel<T>& model, int output,
                        int stride, T gain_factor, T* coefficients) {
  const Lag<T> first(model.lag(), stride);
  const Lag<T> second(model.second_lag(), stride);
  // The series must have faded within the order, and the observer is never slower than the plant.
  const T pole =
      kObserverPole<T> * std::max(1 - kObserverRoom<T> / static_cast<T>(sizes.order), T{0});
  const std::array<T, 3> poles{pole, std::min(pole, 1 - first.rise),
                               std::min(pole, 1 - second.rise)};

  set_zero(coefficients, sizes.regressors);
  Series<T>({{{-1, 0}, {1, first.rise - 1}, {1, second.rise - 1}}}, poles)
      .write(0, sizes.order, coefficients + sizes.past_of(sizes.inputs + output));
  for (int driver = 0; driver < sizes.drivers; ++driver) {
    const int channel = sizes.channel_of(driver);
    const T delay =
        std::min(model.delay(driver) / static_cast<T>(stride), static_cast<T>(sizes.order));
    const int whole = static_cast<int>(delay);
    const T gain = gain_factor * model.gain(driver);
    const T late = gain * (delay - static_cast<T>(whole));
    Series<T> series({{{gain - late, late},
                       {first.mean_rise, first.rise - first.mean_rise},
                       {second.mean_rise, second.rise - second.mean_rise}}},
                     poles);
    coefficients[sizes.present_of(channel)] =
        series.write(whole, sizes.order, coefficients + sizes.past_of(channel));
  }
}

template void write_coefficients(const AutoSizes&, const ProcessModel<double>&, int, int, double,
                                 double*);
template void write_coefficients(const AutoSizes&, const ProcessModel<float>&, int, int, float,
                                 float*);

}  // namespace peddpc::detail
