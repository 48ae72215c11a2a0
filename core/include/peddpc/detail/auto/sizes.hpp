// The sizes of the auto method. Here a tick is one stride of samples.
//
// A column of its Hankel matrix holds the signals' changes, scaled. First comes the past, channel
// by channel: the changes 1 to `order` ticks ago, and then the tail, a fading sum of all older
// ones. The present tick's changes follow. The order of the channels lets the factor answer three
// questions by its rows alone:
//
//   past outputs, past disturbances | past inputs | disturbances, inputs | outputs
//
// The inputs' rows say what they explain that nothing before them does, the present inputs' rows
// say how much of a move is new, and the last rows hold what nothing explains.
#pragma once

#include <cstdint>

#include "peddpc/detail/signals/sizes.hpp"
#include "peddpc/detail/snapshot/sections.hpp"
#include "peddpc/recording.hpp"

namespace peddpc::detail {

/// What a tick leaves of the tail. It gives the noise filter a memory far longer than the order.
template <class T>
constexpr T kTailDecay = static_cast<T>(0.9);

/// Keeps a reference's length, horizon × stride, within an int.
inline constexpr int kMaxStride = 100000;

/// The means that the record of a start has room for, on each channel. Half of them are always in
/// use, which is enough to tell a dead time from a second lag.
inline constexpr int kRecordEntries = 64;

struct AutoSizes : Sizes {
  /// To the rest of the controller, this is the incremental form with no terminal condition.
  constexpr explicit AutoSizes(const Dimensions& dimensions)
      : Sizes([](Dimensions d) {
          d.form = Form::incremental;
          d.terminal = Terminal::none;
          return d;
        }(with_defaults(dimensions))) {
    set_problem(0, planned_inputs + output_limit_rows());
  }

  /// Those that the controller keeps for `load` to work in; see `sizes_that_load`.
  int load_numbers = 0;
  int lags = order + 1;  ///< Of one channel, with its tail.
  int past = channels * lags;
  int first_move = past + disturbances;
  /// The entries of a column that predict its outputs.
  int regressors = first_move + inputs;
  int column = regressors + outputs;
  /// The channels that move the outputs: the inputs, and then the disturbances.
  int drivers = inputs + disturbances;
  /// Of the model that the plan uses; see Dynamics.
  int states = outputs * (lags + 1);

  /// Of the step response that a user's model is fitted to: several times any dead time.
  [[nodiscard]] constexpr int response_ticks() const { return std::max(5 * lags, 125); }
  /// The numbers that a description works in: a state, and two responses or two columns.
  [[nodiscard]] constexpr int sketch() const {
    return padded(states) + 2 * std::max(response_ticks(), padded(column));
  }

  [[nodiscard]] constexpr int channel_of(int driver) const {
    return driver < inputs ? driver : driver + outputs;
  }

  /// Where a column holds the past of a sample's channel, and its present.
  [[nodiscard]] constexpr int past_of(int channel) const {
    return (channel < inputs ? channel + measured : channel - inputs) * lags;
  }
  [[nodiscard]] constexpr int present_of(int channel) const {
    if (channel < inputs) return first_move + channel;
    return channel - inputs + (channel < inputs + outputs ? regressors : past - outputs);
  }
};

}  // namespace peddpc::detail
