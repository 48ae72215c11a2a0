// All that the auto method has learned, and the rules by which a sample changes it.
//
// A residual is the distance of an output from its prediction. The surprise is the recent mean of
// the squared residuals, each over the variance that was expected of it, so it is near 1 while all
// is well. A column is admitted only if it tells something new, so rest never drains the data. Old
// columns are forgotten only while the surprise lasts and the inputs are moving: a changed plant is
// wrong in proportion to the signals, where a load step is wrong before they move.
#pragma once

#include <cstdint>

#include "peddpc/detail/auto/estimate/gains.hpp"
#include "peddpc/detail/auto/estimate/history.hpp"
#include "peddpc/detail/auto/estimate/noise.hpp"
#include "peddpc/detail/auto/estimate/predictor.hpp"
#include "peddpc/detail/auto/estimate/survey.hpp"
#include "peddpc/detail/auto/sample/tick.hpp"
#include "peddpc/detail/planning/plane.hpp"
#include "peddpc/detail/supervisor/screen.hpp"
#include "peddpc/detail/symmetric_eigen.hpp"
#include "peddpc/step.hpp"

namespace peddpc::detail {

/// Which columns the learner may admit.
enum class Admission : std::uint8_t {
  none,
  informative,
  all,  ///< The input is being excited on purpose.
};

template <class T>
class AutoLearner {
 public:
  constexpr AutoLearner(Bank<T>& bank, const AutoSizes& sizes, const T* scales)
      : sizes_(sizes),
        scales_(scales),
        history_(bank, sizes, scales),
        predictor_(bank, sizes),
        gains_(bank, sizes),
        noise_(bank, sizes),
        screen_(bank, sizes),
        work_(bank.take(sizes.column)),
        predicted_(bank.take(sizes.outputs)),
        energy_(bank.take(packed_size(sizes.inputs))),
        directions_(bank.take(sizes.inputs * sizes.inputs)) {}

  void clear();
  /// Starts again from what a recording has taught.
  void adopt(const Predictor<T>& predictor);
  /// Starts again from a survey's models, as a prior that real columns soon outweigh, and is ready.
  /// Its record also gives the past, unless that is to be kept.
  void assume(const Survey<T>& survey, int stride, bool keep_past);
  /// The next sample will not follow the last.
  void break_off();

  /// Takes a tick, in which it replaces any outlier, and returns what it did about it.
  Activity observe(Tick<T>& tick, Admission admission);
  /// Takes a sample into the past alone, and learns nothing for this many ticks.
  void pass_over(const T* sample, int ticks);
  /// Declares the model good enough to control with.
  void approve();
  /// Takes the first input to work the other way from now on.
  void reverse() { gains_.reverse(); }

  [[nodiscard]] bool ready() const { return stage_ == Stage::ready; }
  [[nodiscard]] bool surprised() const;
  /// The last tick's readings were taken for wild ones.
  [[nodiscard]] bool ignoring() const { return screen_.ignoring(); }
  /// The last sample showed the model to be wrong about the inputs' effect.
  [[nodiscard]] bool contradicted() const { return contradicted_; }
  /// It changed the coefficients, or the gains in use.
  [[nodiscard]] bool refitted() const { return refitted_; }
  /// How much of a move the data could not predict from its past, in the least excited direction.
  [[nodiscard]] T innovation() const { return innovation_; }
  /// That is too little, and the input should keep `epsilon` scales from the plane.
  [[nodiscard]] bool short_of_excitation() const {
    return innovation_ < wanted_innovation() && !gains_.lost();
  }
  [[nodiscard]] T epsilon() const { return epsilon_; }
  /// The inputs that would add nothing new on the next tick, with a margin of `epsilon` scales.
  [[nodiscard]] Plane<T> plane(T epsilon) const;

  [[nodiscard]] const History<T>& history() const { return history_; }
  [[nodiscard]] constexpr History<T>& history() { return history_; }
  [[nodiscard]] constexpr const Predictor<T>& predictor() const { return predictor_; }
  [[nodiscard]] constexpr const Gains<T>& gains() const { return gains_; }
  [[nodiscard]] const Noise<T>& noise() const { return noise_; }
  [[nodiscard]] constexpr Noise<T>& noise() { return noise_; }

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.choice(stage_, Stage::ready);
    archive.integer(surprised_ticks_, 0, sizes_.lags);
    archive.integer(unfitted_, 0, kBatch - 1);
    archive.reals(&epsilon_, 1);
    archive.reals(&surprise_, 1);
    archive.reals(&recent_residual_, 1);
    history_.transfer(archive);
    predictor_.transfer(archive);
    gains_.transfer(archive);
    noise_.transfer(archive);
    screen_.transfer(archive);
    if (archive.reading()) find_weakest();
  }

 private:
  /// A settled model is only fitted again after this many columns.
  static constexpr int kBatch = 8;

  enum class Stage : std::uint8_t {
    blank,       ///< Too few columns to predict with. The noise is the size of a change.
    calibrated,  ///< It predicts, and knows the noise. The plant may not have answered yet.
    ready,
  };

  void assess(const T* sample);
  bool screen(Tick<T>& tick);
  Activity learn(Admission admission);
  void follow_residuals();
  void follow_gains();
  void admit(T weight);
  void calibrate();
  void find_weakest();
  [[nodiscard]] T part_kept(T news) const;
  [[nodiscard]] T wanted_innovation() const;
  [[nodiscard]] bool refit_due() const;
  [[nodiscard]] T* weighted_column() const;
  [[nodiscard]] bool still() const;
  [[nodiscard]] T largest_effect(int output) const;
  [[nodiscard]] T residual(int output) const;
  [[nodiscard]] T variance(int output) const;
  [[nodiscard]] T squared_residual() const;

  const AutoSizes& sizes_;
  const T* scales_;
  History<T> history_;
  Predictor<T> predictor_;
  Gains<T> gains_;
  Noise<T> noise_;
  Screen<T> screen_;
  T* work_;
  T* predicted_;  ///< The staged column's changes of the outputs.
  T* energy_;
  T* directions_;
  T* weakest_ = nullptr;
  typename Predictor<T>::Leverage leverage_;  ///< Of the staged column.
  T innovation_ = 0;
  T epsilon_ = 0;
  T surprise_ = 1;
  T recent_residual_ = 1;    ///< As the surprise, but quicker and with a far higher ceiling.
  int surprised_ticks_ = 0;  ///< Those of this surprise that had a large residual, up to a limit.
  int unfitted_ = 0;         ///< Columns that the coefficients do not follow from yet.
  Stage stage_ = Stage::blank;
  bool contradicted_ = false;
  bool refitted_ = false;
};

}  // namespace peddpc::detail
