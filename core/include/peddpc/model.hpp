// A plant as a control engineer would first describe it: from one input to one output, a gain, two
// lags and a dead time. The auto method reports what it has learned so, and can start from it.
//
//   gain · exp(−dead_time · s) / ((1 + lag · s) · (1 + second_lag · s))
//
// Times are in samples. With no dead time, an input first shows in the next step's reading.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "peddpc/span.hpp"

namespace peddpc {

/// Whether that form describes what was learned.
enum class Fit : std::uint8_t {
  unknown,     ///< Nothing has been learned yet. The numbers are NaN.
  lags,        ///< It does.
  integrator,  ///< It does, and the output shows no sign of coming to rest: see `slope`.
  poor,        ///< Only roughly, as for an output that first moves the wrong way.
  resonant,    ///< The plant swings by itself. Only the gain is a number.
  unstable,    ///< The plant runs away by itself. The numbers are NaN.
};

constexpr const char* name(Fit fit) {
  switch (fit) {
    case Fit::unknown: return "unknown";
    case Fit::lags: return "lags";
    case Fit::integrator: return "integrator";
    case Fit::poor: return "poor";
    case Fit::resonant: return "resonant";
    case Fit::unstable: return "unstable";
  }
  return "unknown";
}

/// An integrator is given as a lag of this many samples, so that four numbers hold any model.
inline constexpr int kIntegratorLag = 1'000'000'000;

/// Use it as a controller's `Model`.
template <class Scalar>
struct BasicModel {
  Scalar gain = 0;  ///< The output's lasting change for a unit of input, in the plant's units.
  Scalar lag = 0;
  Scalar second_lag = 0;
  Scalar dead_time = 0;
  /// `gain / lag`. To start from an integrator, give this and leave those two at 0.
  Scalar slope = 0;

  // Leave the rest as it is. It tells `start_from` a model that was learned from a guess.
  Fit fit = Fit::unknown;
  /// What the form misses of the step response, as a part of it.
  Scalar misfit = 0;
  /// For one loop, and otherwise NaN: the factor by which the plant's gain could grow, and the
  /// samples by which its dead time could, before the present feedback would make it unstable.
  Scalar gain_margin = 0;
  Scalar delay_margin = 0;
  /// The samples that each number of `step_response` stands for.
  int stride = 0;
};

namespace detail {

/// Models in any layout, such as C's, which are read in place: copies would need a large stack.
template <class T>
struct ModelList {
  using Read = BasicModel<T> (*)(const void* first, int index);

  constexpr ModelList(const void* models, int size, Read reader)
      : first(models), count(size), read(reader) {}
  static ModelList of(Span<const BasicModel<T>> models) {
    return {models.data(), models.size(),
            [](const void* all, int i) { return static_cast<const BasicModel<T>*>(all)[i]; }};
  }
  BasicModel<T> operator[](int index) const { return read(first, index); }

  const void* first;
  int count;
  Read read;
};

template <class T>
constexpr BasicModel<T> unknown_model() {
  constexpr T kNan = std::numeric_limits<T>::quiet_NaN();
  return {kNan, kNan, kNan, kNan, kNan, Fit::unknown, kNan, kNan, kNan};
}

/// Enough of a step response to show it.
template <class T>
int strides_to_show(const BasicModel<T>& model) {
  if (model.fit != Fit::lags) return model.fit == Fit::unknown ? 0 : 125;
  const T samples = model.dead_time + 5 * (model.lag + model.second_lag);
  return static_cast<int>(std::clamp<T>(samples / static_cast<T>(model.stride), 25, 5000));
}

/// Calls `visit(name, model.field...)` for each of the numbers that describe the plant.
template <class Visitor, class... Models>
constexpr void for_each_model_number(Visitor&& visit, Models&... models) {
  visit("gain", models.gain...);
  visit("lag", models.lag...);
  visit("second_lag", models.second_lag...);
  visit("dead_time", models.dead_time...);
  visit("slope", models.slope...);
}

/// The same for every field.
template <class Visitor, class... Models>
constexpr void for_each_model_field(Visitor&& visit, Models&... models) {
  for_each_model_number(visit, models...);
  visit("fit", models.fit...);
  visit("misfit", models.misfit...);
  visit("gain_margin", models.gain_margin...);
  visit("delay_margin", models.delay_margin...);
  visit("stride", models.stride...);
}

/// In another precision.
template <class To, class From>
BasicModel<To> converted(const BasicModel<From>& from) {
  BasicModel<To> to;
  for_each_model_field(
      [](const char*, auto& field, auto value) {
        field = static_cast<std::decay_t<decltype(field)>>(value);
      },
      to, from);
  return to;
}

}  // namespace detail
}  // namespace peddpc
