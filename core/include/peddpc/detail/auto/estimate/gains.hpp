// How much stronger each input has become since the predictor learned it.
//
// A change of gain is the commonest change of a plant: a new operating point, a new supply voltage,
// an actuator that dies. Learning all the coefficients again takes as many ticks as there are of
// them, in which a doubled gain can make the loop burst. One number an input takes a few. So a
// small Kalman filter follows these numbers, and the predictor sees each input multiplied by its
// own.
#pragma once

#include "peddpc/detail/auto/sizes.hpp"

namespace peddpc::detail {

template <class T>
class Gains {
 public:
  constexpr Gains(Bank<T>& bank, const AutoSizes& sizes)
      : sizes_(sizes),
        used_(bank.take(sizes.inputs)),
        estimates_(bank.take(sizes.inputs)),
        trusted_(bank.take(sizes.inputs)),
        covariance_(bank.take(sizes.inputs * sizes.inputs)) {}

  /// All are 1, for sure.
  void clear();
  /// Allows that they have changed, the more for a greater surprise. 0 is none.
  void doubt(T surprise);
  /// Takes one output's residual and its variance. `effects` is the part of the prediction that is
  /// due to each input at a gain of 1, and `residual` leaves that part out.
  void correct(const T* effects, T residual, T variance);
  /// Puts the estimates to use, or gives them up. `surprised` says that the residuals have been
  /// large of late, and `large` that the last one was.
  void commit(bool surprised, bool large);
  /// Changes the sign of the first.
  void reverse() { used_[0] = estimates_[0] = trusted_[0] = -trusted_[0]; }

  [[nodiscard]] const T* estimates() const { return estimates_; }
  /// Those that are safe to plan with. A lost input keeps the gain that it had.
  [[nodiscard]] const T* used() const { return used_; }
  /// Some input seems to have no effect.
  [[nodiscard]] bool lost() const;

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.reals(used_, sizes_.inputs);
    archive.reals(estimates_, sizes_.inputs);
    archive.integer(trouble_, -1, kPatience + 1);
    archive.flag(given_up_);
    archive.reals(trusted_, sizes_.inputs);
    archive.reals(covariance_, sizes_.inputs * sizes_.inputs);
  }

 private:
  /// The ticks for which a lost gain may leave a large residual.
  static constexpr int kPatience = 8;

  const AutoSizes& sizes_;
  T* used_;
  T* estimates_;
  T* trusted_;  ///< The last estimates that were not lost and left no surprise.
  T* covariance_;
  int trouble_ = 0;        ///< Those ticks so far, or −1 once the loss has ended the surprise.
  bool given_up_ = false;  ///< Until the surprise ends: it is more than a change of gain.
};

}  // namespace peddpc::detail
