// Tells an input that is stuck on a bound from one that belongs there.
//
// With a wrong model the input can run into a bound and stay, and a still input teaches nothing.
// But a heater whose setpoint is below the room is on its bound too, and must stay off. So nothing
// is done unless the model has been wrong about a move since the loop last held its setpoint. Even
// then, either the error must have grown on the bound, or the feedback that last worked must point
// the other way.
#pragma once

#include <cstdint>

#include "peddpc/detail/auto/control/regulator.hpp"
#include "peddpc/detail/signals/region.hpp"

namespace peddpc::detail {

enum class Remedy : std::uint8_t {
  none,
  reverse,  ///< The model has the sign of its one input wrong.
  test,     ///< Step off the bound. Which way the error then goes needs no model.
  restart,  ///< It went down, time and again, so the model is of no use.
};

template <class T>
class Stall {
 public:
  constexpr Stall(Bank<T>& bank, const AutoSizes& sizes, const Region<T>& bounds,
                  const Regulator<T>& regulator)
      : sizes_(sizes),
        bounds_(bounds),
        regulator_(regulator),
        heading_(bank.take(sizes.outputs * sizes.inputs)) {}

  /// The model is a new one.
  void clear();
  /// The input has not been the plan's.
  void interrupt() { ticks_ = contrary_ticks_ = 0; }
  /// The model has been wrong about a move.
  void doubt() { trial_ = period(); }

  /// What a tick's plan started from. All is scaled.
  struct Error {
    const T* each;
    T size;
    T growth;  ///< By the outputs' last change.
    T noise;   ///< A size or a growth below this means nothing.
  };
  Remedy watch(const T* planned_input, const Error& error);

  /// For which some input has been on a bound, up to a limit.
  [[nodiscard]] int ticks() const { return ticks_; }
  /// The model is not in doubt, and no input is on a bound.
  [[nodiscard]] bool well() const { return ticks_ == 0 && trial_ == 0; }

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.integer(ticks_, 0, 3 * period() - 1);
    archive.integer(contrary_ticks_, 0, sizes_.lags);
    archive.integer(failures_, 0, kMostFailures - 1);
    archive.integer(trial_, 0, period());
    archive.reals(&whole_growth_, 1);
    archive.reals(&growth_, 1);
    archive.reals(&contrary_growth_, 1);
    archive.reals(heading_, sizes_.outputs * sizes_.inputs);
  }

 private:
  static constexpr int kMostFailures = 4;

  /// Long enough for the output to answer, whatever its dead time. A round is one period to settle,
  /// one to watch and one to test.
  [[nodiscard]] constexpr int period() const { return std::max(2 * sizes_.lags, 32); }
  void note_heading();
  bool pushes_the_wrong_way(bool contrary, bool wanted, const Error& error);
  Remedy end_period(bool bounded, T noise);

  const AutoSizes& sizes_;
  const Region<T>& bounds_;
  const Regulator<T>& regulator_;
  /// For each output, the feedback's moves against a unit of its error, when all was last well.
  T* heading_;
  // Of the error: since the input came to the bound, in this period, and while the bound has been
  // contrary to the heading.
  T whole_growth_ = 0;
  T growth_ = 0;
  T contrary_growth_ = 0;
  int ticks_ = 0;
  int contrary_ticks_ = 0;
  int failures_ = 0;  ///< Times that the model was shown wrong, since the doubt began.
  int trial_ = 0;  ///< The ticks for which the loop has yet to hold its setpoint to end the doubt.
};

}  // namespace peddpc::detail
