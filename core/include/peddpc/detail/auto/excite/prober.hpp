// The input for a plant that the opening could not describe: pairs of pulses about a centre, one
// each way and of the same random size and length. A pair leaves an integrating plant where it
// found it.
//
// The pulses start small. They grow until the outputs answer, and shrink if the
// outputs go far.
#pragma once

#include <algorithm>
#include <cstdint>

#include "peddpc/detail/auto/excite/range.hpp"
#include "peddpc/detail/auto/sizes.hpp"
#include "peddpc/detail/signals/dice.hpp"
#include "peddpc/detail/signals/region.hpp"

namespace peddpc::detail {

template <class T>
class Prober {
 public:
  constexpr Prober(Arena<T>& arena, const AutoSizes& sizes, const T* scales,
                   const PrimingRange<T>& range, const Region<T>& output_bounds)
      : sizes_(sizes),
        scales_(scales),
        range_(range),
        output_bounds_(output_bounds),
        centre_(arena.kept.take(sizes.inputs + sizes.outputs)),
        pulses_(arena.kept.take(sizes.inputs)),
        clocks_(arena.integers.take(2 * sizes.inputs)) {}

  void seed(std::uint32_t seed) { dice_ = Dice(seed); }
  /// The next sample's input becomes the centre.
  void restart();

  /// Starts about this input and these outputs. It has already waited some ticks for an answer.
  void start(const T* input, const T* outputs, int waited);

  /// Takes a tick's sample, and writes the next input. It is `overdue` once there has been time for
  /// an answer, and none was clear.
  void probe(const T* sample, bool overdue, T* input);
  /// Writes the centre, if there is one.
  void rest(T* input) const;
  void move_level(int channel, T amount) { centre_[channel] += amount; }

  /// A slow mean of an output.
  [[nodiscard]] T mean(int output) const { return centre_[sizes_.inputs + output]; }
  /// Of the pulses, in scales.
  [[nodiscard]] T size() const { return size_; }
  /// The outputs are drifting off, so a rough model now is better than a good one later.
  [[nodiscard]] bool urgent() const;
  /// The pulses have room to grow.
  [[nodiscard]] bool growing() const;
  /// The ticks that it waits for an answer.
  [[nodiscard]] constexpr int patience() const { return sizes_.lags + 10 * sizes_.regressors; }
  /// Even large pulses have gone unanswered, so it has gone back to small ones.
  [[nodiscard]] bool unanswered() const { return ticks_ == patience(); }

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    dice_.transfer(archive);
    archive.integer(ticks_, 0, patience());
    archive.integers(clocks_, 2 * sizes_.inputs, 0, patience());
    archive.reals(&size_, 1);
    size_ = std::clamp(size_, T{0}, T{1});
    archive.reals(&above_, 1);
    archive.reals(&below_, 1);
    archive.reals(centre_, sizes_.inputs + sizes_.outputs);
    archive.reals(pulses_, sizes_.inputs);
  }

 private:
  /// The longest pulse, and the ticks within which an answer is due.
  [[nodiscard]] int span() const;
  void resize(const T* sample, bool overdue);

  const AutoSizes& sizes_;
  const T* scales_;
  const PrimingRange<T>& range_;
  const Region<T>& output_bounds_;
  T* centre_;    ///< The inputs', and then a slow mean of the outputs.
  T* pulses_;    ///< The first of each input's pair, in the plant's units.
  int* clocks_;  ///< For each input, the ticks left of its pair, and the length of one pulse.
  Dice dice_;
  T size_ = 0;
  // The farthest that an output has been from its mean, each way, in scales and fading slowly.
  T above_ = 0;
  T below_ = 0;
  int ticks_ = 0;
};

}  // namespace peddpc::detail
