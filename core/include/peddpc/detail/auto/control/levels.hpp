// Chooses the level of an input that moves in steps.
//
// The plan's moves are added up, and the input takes a step when they come to one. So its mean is
// the plan's, and since the plan starts from what was really applied, it answers the ripple too.
// A valve would then never rest. So on each tick the sum loses as much as the plan would move for
// an error that the nearest level cannot mend, or that is only noise.
#pragma once

#include "peddpc/detail/auto/actuate/actuator.hpp"
#include "peddpc/detail/auto/control/regulator.hpp"
#include "peddpc/detail/auto/estimate/learner.hpp"

namespace peddpc::detail {

template <class T>
class Levels {
 public:
  /// `scales` has one for each channel.
  constexpr Levels(Bank<T>& bank, const AutoSizes& sizes, const T* scales,
                   const Actuator<T>& actuator, const AutoLearner<T>& learner,
                   const Regulator<T>& regulator)
      : sizes_(sizes),
        scales_(scales),
        actuator_(actuator),
        learner_(learner),
        regulator_(regulator),
        owed_(bank.take_packed(sizes.inputs)) {}

  void clear();
  /// The sum of the moves that an input has not made.
  [[nodiscard]] T owed(int input) const { return owed_[input] * actuator_.steps()[input]; }
  /// Takes the plan's input, and the one that is wanted: with that sum, and with no limits.
  [[nodiscard]] T choose(int input, T planned, T wanted);

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.reals(owed_, sizes_.inputs);
  }

 private:
  [[nodiscard]] T needless_move(int input) const;

  const AutoSizes& sizes_;
  const T* scales_;
  const Actuator<T>& actuator_;
  const AutoLearner<T>& learner_;
  const Regulator<T>& regulator_;
  T* owed_;  ///< In steps.
};

}  // namespace peddpc::detail
