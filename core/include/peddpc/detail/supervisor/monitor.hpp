// Finds the loop's health: whether it has long been far from its setpoints, or swinging, and is not
// getting better. It needs no model and no setting, and changes no input.
//
// It looks once a tick, and judges blocks of ticks by their unrest: the RMS of the outputs' errors
// and of the inputs' swings together.
#pragma once

#include <cstdint>

#include "peddpc/detail/signals/region.hpp"
#include "peddpc/detail/supervisor/saturation.hpp"
#include "peddpc/step.hpp"

namespace peddpc::detail {

template <class T>
class Monitor {
 public:
  constexpr Monitor(Bank<T>& bank, const Sizes& sizes)
      : sizes_(sizes), numbers_(bank.take(sizes.inputs + 2 * sizes.outputs)) {}

  /// An input with large steps has to swing, and so does not count.
  void excuse(int input, bool excused) {
    excused_ =
        static_cast<std::uint16_t>((excused_ & ~bit_of(input)) | (excused ? bit_of(input) : 0));
  }
  /// The loop has not been the controller's.
  void interrupt();

  /// What one sample holds of the loop.
  struct Sample {
    const T* inputs;
    const Region<T>& bounds;
    const SaturationCheck<T>& outputs;
    const T* setpoints;
    const T* scales;  ///< Of the outputs.
    bool resting;     ///< Some input is.
  };
  Health follow(const Sample& sample, int stride);

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.choice(health_, Health::swinging);
    for (int* count : {&samples_, &ticks_, &strikes_}) archive.integer(*count, 0, 1 << 30);
    archive.reals(&squares_, 1);
    archive.reals(&to_beat_, 1);
    archive.reals(numbers_, sizes_.inputs + 2 * sizes_.outputs);
  }

 private:
  void judge(const Sample& sample);
  void start_block();

  const Sizes& sizes_;
  /// This block's sums of each input and error, and then the setpoints at its start.
  T* numbers_;
  T squares_ = 0;  ///< Of all that those sums hold.
  T to_beat_ = 0;  ///< The unrest with which the strikes began.
  int samples_ = 0;
  int ticks_ = 0;
  int strikes_ = 0;  ///< For the blocks in a row that were bad, and no better.
  Health health_ = Health::ok;
  std::uint16_t excused_ = 0;  ///< A bit an input.
};

}  // namespace peddpc::detail
