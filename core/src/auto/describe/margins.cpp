#include "auto/describe/margins.hpp"

#include "auto/constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

template <class T>
constexpr T kPi = static_cast<T>(3.14159265358979323846);
/// An angle is halved this often, after which a short series is exact enough.
constexpr int kHalvings = 5;

/// The standard one divides and takes angles by library calls, which differ between targets.
template <class T>
struct Complex {
  T re;
  T im = 0;

  [[nodiscard]] T size() const { return std::sqrt(re * re + im * im); }
  [[nodiscard]] Complex towards(Complex z, T part) const {
    return *this + (z - *this) * Complex{part};
  }
  Complex operator+(Complex z) const { return {re + z.re, im + z.im}; }
  Complex operator-(Complex z) const { return {re - z.re, im - z.im}; }
  Complex operator*(Complex z) const { return {re * z.re - im * z.im, re * z.im + im * z.re}; }
  Complex operator/(Complex z) const {
    const T square = z.re * z.re + z.im * z.im + kFaded<T> * kFaded<T>;
    return *this * Complex{z.re / square, -z.im / square};
  }
};

/// exp(−i · angle).
template <class T>
Complex<T> turned_back(T angle) {
  const T x = angle / (1 << kHalvings);
  const T tangent = x / 2 * (1 + x * x / 12 * (1 + x * x / 10));  // Of x / 2.
  Complex<T> z = Complex<T>{1, -tangent} / Complex<T>{1, tangent};
  for (int i = 0; i < kHalvings; ++i) z = z * z;
  return z;
}

/// From −π to π.
template <class T>
T angle_of(Complex<T> z) {
  for (int i = 0; i < kHalvings; ++i) z.re += z.size();
  const T tangent = z.re > 0 ? z.im / z.re : 0;
  return z.re > 0 ? (1 << kHalvings) * tangent * (1 - tangent * tangent / 3) : kPi<T>;
}

/// Of a channel's past, where `q` is a delay of one tick.
template <class T>
Complex<T> sum_of(const T* series, int order, Complex<T> q) {
  using Z = Complex<T>;
  Z sum = q * Z{series[order]} / (Z{1} - q * Z{kTailDecay<T>});
  for (int k = order - 1; k >= 0; --k) sum = q * (sum + Z{series[k]});
  return sum;
}

/// Once round the loop, at a frequency in radians a tick. It is −1 at the edge of stability.
template <class T>
Complex<T> loop_gain(const LoopSeries<T>& loop, T frequency) {
  using Z = Complex<T>;
  const Z q = turned_back(frequency);
  const auto sum = [&](const T* series) { return sum_of(series, loop.order, q); };
  const Z plant = Z{loop.gain} * (Z{loop.direct} + sum(loop.inputs)) / (Z{1} - sum(loop.outputs));
  const Z feedback = sum(loop.on_outputs) + Z{loop.on_error} * q / (Z{1} - q);
  return plant * feedback / (Z{1} + sum(loop.on_inputs));
}

}  // namespace

/// Goes up through the frequencies, and takes the loop gain for straight between two.
template <class T>
Margins<T> margins_of(const LoopSeries<T>& loop) {
  constexpr auto kLowest = static_cast<T>(1e-4);
  constexpr auto kGrowth = static_cast<T>(0.02);
  const T widest =
      1 / static_cast<T>(4 * loop.order + 16);  // The oldest change turns by a quarter.
  Margins<T> margins{kInfinity<T>, kInfinity<T>};
  T frequency = kLowest;
  Complex<T> before = loop_gain(loop, frequency);
  // Each step is at least kGrowth · kLowest, or `widest`.
  while (frequency < kPi<T>) {
    const T next = std::min(frequency + std::min(kGrowth * frequency, widest), kPi<T>);
    Complex<T> now = loop_gain(loop, next);
    if (next == kPi<T>) now.im = 0;
    if (before.im != 0 && before.im * now.im <= 0) {
      const T real = before.towards(now, before.im / (before.im - now.im)).re;
      if (real < 0 && std::abs(real) < 1) margins.gain = std::min(margins.gain, -1 / real);
    }
    if ((before.size() > 1) != (now.size() > 1)) {
      const T part = (before.size() - 1) / (before.size() - now.size());
      const T phase = kPi<T> + angle_of(before.towards(now, part));
      margins.delay = std::min(margins.delay, phase / (frequency + part * (next - frequency)));
    }
    before = now;
    frequency = next;
  }
  return margins;
}

template Margins<double> margins_of(const LoopSeries<double>&);
template Margins<float> margins_of(const LoopSeries<float>&);

}  // namespace peddpc::detail
