// What is true of a controller whatever its method: its mode, its units and limits, which samples
// it may believe, the guard, its health, and the last word on the input.
#pragma once

#include <cstdint>

#include "peddpc/detail/planning/input_set.hpp"
#include "peddpc/detail/planning/limits.hpp"
#include "peddpc/detail/supervisor/guard.hpp"
#include "peddpc/detail/supervisor/monitor.hpp"
#include "peddpc/detail/supervisor/reference.hpp"
#include "peddpc/settings.hpp"
#include "peddpc/step.hpp"

namespace peddpc::detail {

/// Who moves the input, and whether the method may learn.
enum class Mode : std::uint8_t { automatic, paused, manual, manual_paused };

/// Over this many missing ticks, a straight line is near enough to the plant to learn from.
inline constexpr int kShortGap = 2;
/// A longer gap counts as this many ticks, which keeps sums of them within an int.
inline constexpr int kMostSkipped = 1 << 29;

template <class T>
class Supervisor {
 public:
  using Values = Span<const T>;

  constexpr Supervisor(Arena<T>& arena, const Sizes& sizes)
      : sizes_(sizes),
        units_(arena, sizes),
        sensors_(arena, sizes.measured, 0),
        reference_(arena, sizes),
        inputs_(arena, sizes, units_),
        limits_(arena, sizes, units_, inputs_),
        guard_(arena, sizes),
        sample_(arena.kept.take(2 * (sizes.channels + sizes.inputs + sizes.outputs))),
        monitor_(arena.kept, sizes) {}

  /// Takes the limits on the inputs, the outputs and the sensors, and those of the guard.
  void set_limits(const BasicSettings<T>& settings);
  /// Returns false, and changes nothing, if they leave nothing of the polytope.
  bool set_input_bounds(Values min, Values max);
  void set_outputs(const RegionView<T>& region) { limits_.configure(region, limits_.margins()); }

  void set_paused(bool paused) { set_mode(mode_ >= Mode::manual, paused); }
  /// These two return whether that is a change.
  bool set_manual(bool manual);
  bool reset_trip();

  [[nodiscard]] bool tripped() const { return guard_.trip() != Trip::none; }
  /// To a method, a trip is an operator who has the plant and lets nothing be learned.
  [[nodiscard]] bool manual() const { return tripped() || mode_ >= Mode::manual; }
  [[nodiscard]] bool paused() const { return tripped() || told_to_pause(); }

  /// Some ticks went by without a step, under this input.
  void skip(const T* applied_input, int ticks);
  /// The next sample does not follow the last, nor the ticks skipped since.
  void break_off();

  /// Starts a tick: screens its sample, and proposes to hold the input. `expected` is the method's
  /// prediction of the outputs, or null. Fills in `sample_rejected` and `prediction_error`.
  void read(const T* applied_input, const T* measured, const T* expected, StepReport<T>& report);
  /// Ends it. The guard may replace the method's input and status.
  void conclude(StepReport<T>& report);
  /// Moves the input to the nearest allowed one, or after a trip to the safe one. No input leaves
  /// the controller without it.
  void admit();
  /// Asks for a plan's input and for up to `most` of what the actuator left out of the last
  /// request.
  void request(int channel, T planned, T shortfall, T most);

  /// Whether a measured channel's value is finite and within its sensor's range.
  [[nodiscard]] bool credible(int channel, T value) const;
  /// A measured channel's value. If it is periodic, in the turn that is nearest to its last level.
  [[nodiscard]] T unwrap(int channel, T value, T last) const;

  /// The last sample, with a stand-in for any bad part.
  [[nodiscard]] T* sample() const { return sample_; }
  /// The input to apply, which the method writes.
  [[nodiscard]] T* input() const { return sample_ + 2 * sizes_.channels; }
  /// The last request, less the sample's input.
  [[nodiscard]] T* shortfall() const { return input() + sizes_.inputs; }
  /// 0 for an output that is not periodic.
  [[nodiscard]] T* periods() const { return shortfall() + sizes_.inputs; }
  /// A periodic output is kept within half a period of its setpoint, so that it takes the shorter
  /// way and float keeps its digits. The sample was moved by these, and so must the method's levels
  /// be.
  [[nodiscard]] T* turns() const { return periods() + sizes_.outputs; }
  /// Some reading of the sample was a number, but beyond its sensor's range.
  [[nodiscard]] bool out_of_range() const { return out_of_range_; }
  /// The ticks that went by between the sample and the one before.
  [[nodiscard]] int skipped() const { return skipped_; }
  /// An estimate of a missing sample, this part of the way from `later` back to `earlier`. It has
  /// the input of the ticks that were skipped, or else the sample's.
  const T* between(const T* earlier, const T* later, T part);

  [[nodiscard]] constexpr Units<T>& units() { return units_; }
  [[nodiscard]] constexpr Reference<T>& reference() { return reference_; }
  [[nodiscard]] constexpr InputSet<T>& inputs() { return inputs_; }
  [[nodiscard]] constexpr const Limits<T>& limits() const { return limits_; }
  [[nodiscard]] const T* safe_input() const { return guard_.safe_input(); }
  [[nodiscard]] Monitor<T>& monitor() { return monitor_; }
  [[nodiscard]] const Guard<T>& guard() const { return guard_; }

  /// What a method's snapshot does not hold already.
  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.integer(skipped_, 0, kMostSkipped);
    archive.reals_at(sample_, sizes_.channels, sizes_.inputs);  // The skipped ticks' input.
    guard_.transfer(archive);
  }
  /// How the outputs have fared lately, which version 2 of the snapshots lacks.
  template <class Archive>
  constexpr void transfer_course(Archive& archive) {
    archive.word(absurd_);
    guard_.saturation().transfer(archive);
    monitor_.transfer(archive);
  }
  /// The last sample and the input.
  template <class Archive>
  constexpr void transfer_signals(Archive& archive) {
    archive.reals(sample_, sizes_.channels);
    archive.reals_at(sample_, 2 * sizes_.channels, sizes_.inputs);
  }

 private:
  [[nodiscard]] bool told_to_pause() const {
    return mode_ == Mode::paused || mode_ == Mode::manual_paused;
  }
  void set_mode(bool manual, bool paused) {
    mode_ = manual ? (paused ? Mode::manual_paused : Mode::manual)
                   : (paused ? Mode::paused : Mode::automatic);
  }
  [[nodiscard]] T* missing_sample() const { return sample_ + sizes_.channels; }
  void read_output(int output, T reading, const T* expected, StepReport<T>& report);

  const Sizes& sizes_;
  Units<T> units_;
  Region<T> sensors_;
  Reference<T> reference_;
  int skipped_ = 0;
  InputSet<T> inputs_;
  Limits<T> limits_;
  Guard<T> guard_;
  T* sample_;  ///< The other arrays follow it.
  Monitor<T> monitor_;
  Channels credible_ = 0;  ///< The outputs whose reading in the sample is their own.
  Channels absurd_ = 0;    ///< Those that have jumped further than a load could take them.
  Mode mode_ = Mode::automatic;
  bool out_of_range_ = false;
};

}  // namespace peddpc::detail
