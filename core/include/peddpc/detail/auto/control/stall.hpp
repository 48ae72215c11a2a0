// Tells an input that is stuck on a bound from one that belongs there.
//
// With a wrong model the input can run into a bound and stay, and a still input teaches nothing.
// But a heater whose setpoint is below the room is on its bound too, and must stay off. So nothing
// is done unless the model has been wrong about a move since the loop last held its setpoint, or
// has never held it, and the error has grown and is not coming back. A model that has changed its
// sign meanwhile, as one may that a dead actuator has taught, is suspect even if it has not grown.
// So is a user's guess, which no data has borne out.
#pragma once

#include <algorithm>
#include <cstdint>

#include "peddpc/detail/auto/sizes.hpp"

namespace peddpc::detail {

/// The bounds that a plan's inputs are on.
enum class Bound : std::uint8_t {
  none,
  safe,  ///< Never tested.
  other,
  reversed,  ///< The input's effect has changed its sign since the model was last beyond doubt.
};

enum class Remedy : std::uint8_t {
  none,
  test,     ///< Step off the bound. Which way the error then goes needs no model.
  restart,  ///< It went down, and the plan still wants the bound. The model is of no use.
};

template <class T>
class Stall {
 public:
  constexpr explicit Stall(const AutoSizes& sizes) : sizes_(sizes) {}

  /// The model is a new one.
  void clear();
  /// The input has not been the plan's.
  void interrupt() { ticks_ = 0; }
  /// The model has been wrong about a move.
  void doubt() { trial_ = period(); }
  /// The model is a cold start's, and may have the wrong sign until it has held the setpoint.
  void await_proof() { unproven_ = period(); }
  [[nodiscard]] bool proven() const { return unproven_ == 0 && !guessed_; }
  /// The model is a user's guess, until data bears its sign out or the loop has mended an error.
  void set_guessed(bool guessed) { guessed_ = guessed; }

  /// What a tick's plan started from. All is scaled.
  struct Error {
    T size;
    T growth;  ///< By the outputs' last change.
    T noise;   ///< A size or a growth below this means nothing.
  };
  Remedy watch(Bound bound, const Error& error);

  /// For which the plan has had an input on a bound, in this round.
  [[nodiscard]] int ticks() const { return ticks_; }
  /// The last plan had some input on a bound.
  [[nodiscard]] bool bounded() const { return ticks_ > 0; }
  /// The model is not in doubt, and no input is on a bound.
  [[nodiscard]] bool well() const { return ticks_ == 0 && trial_ == 0; }

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.integer(ticks_, 0, 3 * period() - 1);
    archive.unused(1, 0);
    archive.integer(failures_, 0, patience() - 1);
    archive.integer(trial_, 0, period());
    archive.reals(&whole_growth_, 1);
    archive.reals(&growth_, 1);
    archive.unused(0, 1 + sizes_.outputs * sizes_.inputs);
  }
  /// What version 2 of the snapshots lacks.
  template <class Archive>
  constexpr void transfer_proof(Archive& archive) {
    archive.integer(unproven_, 0, period());
    archive.flag(guessed_);
  }

 private:
  static constexpr int kShortestPeriod = 32;

  /// One with no input on a bound, and no test.
  void pass_free_tick(bool held);
  [[nodiscard]] bool guess_runs_away() const;
  Remedy end_test(bool bounded, T growth, T noise);

  /// Long enough for the output to answer, whatever its dead time. A round is one period to settle,
  /// one to watch and one to test.
  [[nodiscard]] constexpr int period() const { return std::max(2 * sizes_.lags, kShortestPeriod); }

  /// The tests that must fail. Several inputs are tested at once, and what a test teaches of how
  /// they interact would be lost in a new start.
  [[nodiscard]] constexpr int patience() const { return sizes_.inputs * sizes_.inputs; }

  const AutoSizes& sizes_;
  // Of the error: on the way to the bound and since, and in this period.
  T whole_growth_ = 0;
  T growth_ = 0;
  int ticks_ = 0;
  int failures_ = 0;  ///< Of tests, during this doubt.
  int trial_ = 0;  ///< The ticks for which the loop has yet to hold its setpoint to end the doubt.
  int unproven_ = 0;  ///< The same, to prove a new model.
  bool guessed_ = false;
};

}  // namespace peddpc::detail
