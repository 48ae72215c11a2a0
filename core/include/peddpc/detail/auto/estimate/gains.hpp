// How much stronger each input has become since the predictor learned it.
//
// A change of gain is the commonest change of a plant: a new operating point, a new supply voltage.
// Learning all the coefficients again takes as many ticks as there are of them, in which a doubled
// gain can make the loop burst. One factor an input takes a few, and the predictor sees each input
// multiplied by its own.
//
// An input's effect z is its part of a prediction. If its gain has grown by the part δ, the
// residual is e = δ·z. So δ = Σez / Σz², over the last hundred ticks or so, explains (Σez)² / Σz²
// of Σe². The factor changes once that is clear of the noise, and a large enough share.
#pragma once

#include "peddpc/detail/auto/sizes.hpp"

namespace peddpc::detail {

template <class T>
class Gains {
 public:
  constexpr Gains(Bank<T>& bank, const AutoSizes& sizes)
      : sizes_(sizes), factors_(bank.take(sizes.inputs)), sums_(bank.take(width() * width())) {}

  /// All factors are 1.
  void clear();
  /// Drops the evidence so far.
  void forget();
  /// Takes each input's effect on an output, followed by that output's residual, and the variance
  /// that noise gives the residual.
  void add(const T* effects_and_residual, T variance);

  /// Ends a tick, and returns whether a factor has changed. Feedback against a load looks just like
  /// a weak input, so one only falls on evidence from moves that were `caused` from outside the
  /// loop.
  bool revise(bool caused);

  [[nodiscard]] const T* factors() const { return factors_; }
  /// Lately, the inputs' effects have been clear of the noise.
  [[nodiscard]] bool moving() const;

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.reals(factors_, sizes_.inputs);
    archive.unused(2, sizes_.inputs * (2 + sizes_.inputs));
  }
  template <class Archive>
  constexpr void transfer_evidence(Archive& archive) {
    archive.reals(sums_, width() * width());
  }

 private:
  /// A change that the inputs from `first` to `last` − 1 share.
  struct Candidate {
    int first;
    int last;
    T ratio;  ///< Of the new factors to the old.
    T explained;
  };

  [[nodiscard]] Candidate fit(int first, int last) const;
  [[nodiscard]] constexpr int width() const { return sizes_.inputs + 1; }

  const AutoSizes& sizes_;
  T* factors_;
  T* sums_;  ///< Fading, of the products of the effects and the residual, over the variance.
};

}  // namespace peddpc::detail
