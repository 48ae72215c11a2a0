// All that the auto method has learned, and the rules by which a tick changes it.
//
// A residual is the distance of an output from its prediction. The surprise is the recent mean of
// the squared residuals, each over the noise's variance, so it is near 1 while all is well. Each
// thing is learned from the data that shows it:
//
//   a wild reading      from the next, which is back where it was expected       Screen
//   a load              from a surprise                                          Loads
//   a change of gain    from residuals in proportion to the moves                Gains
//   the plant           from moves with an outside cause, or a lasting surprise  Predictor
//
// So rest does not wear the model away, nor does a load. One that comes with such a move is told
// from it by being more than the move could have caused.
#pragma once

#include <cstdint>

#include "peddpc/detail/auto/estimate/gains.hpp"
#include "peddpc/detail/auto/estimate/history.hpp"
#include "peddpc/detail/auto/estimate/loads.hpp"
#include "peddpc/detail/auto/estimate/noise.hpp"
#include "peddpc/detail/auto/estimate/predictor.hpp"
#include "peddpc/detail/auto/estimate/survey.hpp"
#include "peddpc/detail/auto/sample/tick.hpp"
#include "peddpc/detail/planning/plane.hpp"
#include "peddpc/detail/supervisor/screen.hpp"
#include "peddpc/detail/symmetric_eigen.hpp"
#include "peddpc/step.hpp"

namespace peddpc::detail {

/// Why the inputs have lately moved, which decides what a tick may teach.
enum class Moves : std::uint8_t {
  unheeded,  ///< Nothing is to be learned of the plant.
  feedback,  ///< They have only answered the readings.
  caused,    ///< By a setpoint, a measured disturbance or an operator.
  probes,    ///< They were made in order to learn.
};

template <class T>
class AutoLearner {
 public:
  constexpr AutoLearner(Arena<T>& arena, const AutoSizes& sizes, const T* scales)
      : sizes_(sizes),
        scales_(scales),
        history_(arena.kept, sizes, scales),
        predictor_(arena.kept, sizes),
        gains_(arena.kept, sizes),
        loads_(arena.kept, sizes),
        noise_(arena.kept, sizes),
        screen_(arena.kept, sizes),
        work_(arena.scratch.take(sizes.column)),
        effects_(arena.scratch.take_packed(sizes.outputs * (sizes.inputs + 1))),
        predicted_(arena.kept.take(sizes.outputs)),
        energy_(arena.kept.take(packed_size(sizes.inputs))),
        directions_(arena.kept.take(sizes.inputs * sizes.inputs)) {}

  void clear();
  /// Starts again from what a recording has taught, and is ready.
  void adopt(const Predictor<T>& predictor, const Noise<T>& noise);
  /// Starts again from a survey's models, as a prior that real columns soon outweigh, and is ready.
  /// Its record also gives the past, unless that is to be kept.
  void assume(const Survey<T>& survey, int stride, bool keep_past);
  /// The same from coefficients that have been written, with no past. Until the noise has been
  /// measured, it is taken for the least that goes with each output's range.
  void assume(const T* ranges);
  /// Takes the noise a quick step towards what the last tick showed, of a plant at rest.
  void measure_noise();
  [[nodiscard]] T* coefficients(int output) { return predictor_.coefficients(output); }
  /// The next sample will not follow the last.
  void break_off();

  /// Takes a tick, in which it replaces any outlier, and returns what it did about it.
  Activity observe(Tick<T>& tick, Moves moves);
  /// Takes a sample into the past alone, and learns nothing for this many ticks.
  void pass_over(const T* sample, int ticks);
  /// Brings the coefficients up to date, if the columns since the last fit call for it. Returns
  /// whether it did.
  bool refit();
  /// Declares the model good enough to control with.
  void approve();

  [[nodiscard]] bool ready() const { return stage_ == Stage::ready; }
  /// The last tick's readings were taken for wild ones.
  [[nodiscard]] bool ignoring() const { return screen_.ignoring(); }
  /// The last tick was one of rest that only went into the past. Nothing else has changed.
  [[nodiscard]] bool calm() const { return calm_; }
  /// The last tick was far from its prediction, and moves may have been the cause.
  [[nodiscard]] bool contradicted() const { return contradicted_; }
  /// How far the last tick took an output from where it was thought to be. That is more than its
  /// change if a reading that had been ignored turned out to be true.
  [[nodiscard]] T shift(int output) const {
    const T change = history_.column()[sizes_.past_of(sizes_.inputs + output)];
    return amended_ ? change + screen_.offsets()[output] : change;
  }
  /// It changed the gains in use.
  [[nodiscard]] bool regained() const { return regained_; }
  /// The last tick told so little that a new fit can wait, and so can the feedback.
  [[nodiscard]] bool settled() const;
  /// How much of a move the data could not predict from its past, in the least excited direction.
  [[nodiscard]] T innovation() const { return innovation_; }
  /// That is too little, and the input should keep away from the plane.
  [[nodiscard]] bool short_of_excitation() const;
  /// The inputs that would add nothing new on the next tick, with a margin of `epsilon` scales.
  [[nodiscard]] Plane<T> plane(T epsilon) const;

  /// The newest column, with the loads as moves. It is in scratch memory.
  [[nodiscard]] const T* past() const;

  [[nodiscard]] const History<T>& history() const { return history_; }
  [[nodiscard]] constexpr History<T>& history() { return history_; }
  [[nodiscard]] constexpr const Predictor<T>& predictor() const { return predictor_; }
  [[nodiscard]] constexpr const Gains<T>& gains() const { return gains_; }
  [[nodiscard]] const Noise<T>& noise() const { return noise_; }
  /// In a steady state, these times the inputs' changes and those times the outputs' add up to 0.
  [[nodiscard]] T steady_effect(int output, int input) const {
    return gains_.factors()[input] * predictor_.steady_effect(output, input);
  }
  [[nodiscard]] T steady_pull(int output, int other) const {
    return predictor_.steady_effect(output, sizes_.inputs + other) - (output == other ? 1 : 0);
  }

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.choice(stage_, Stage::ready);
    archive.integer(unexplained_ticks_, 0, sizes_.lags);
    archive.unused(1, 1);
    archive.reals(&surprise_, 1);
    archive.unused(0, 1);
    history_.transfer(archive);
    predictor_.transfer(archive);
    gains_.transfer(archive);
    noise_.transfer(archive);
    screen_.transfer(archive);
    if (archive.reading()) find_weakest();
  }
  /// What the last few ticks have shown, which version 2 of the snapshots lacks.
  template <class Archive>
  constexpr void transfer_evidence(Archive& archive) {
    predictor_.transfer_dice(archive);
    gains_.transfer_evidence(archive);
    loads_.transfer(archive);
    archive.flag(loaded_);
    archive.reals(&jump_, 1);
    archive.reals(&unfitted_, 1);
  }
  /// Only for a controller that also takes up the state that calm ticks go on from.
  template <class Archive>
  constexpr void transfer_calm(Archive& archive) {
    archive.integer(calm_ticks_, 0, sizes_.lags);
  }

 private:
  enum class Stage : std::uint8_t {
    blank,       ///< Too few columns to predict with. The noise is the size of a change.
    calibrated,  ///< It predicts, and knows the noise. The plant may not have answered yet.
    ready,
  };

  void start_over();
  void end_surprise();
  void predict();
  [[nodiscard]] bool may_rest() const;
  void find_leverage();
  bool screen(Tick<T>& tick);
  void follow_surprise();
  Activity learn(Moves moves);
  void follow_gains(bool caused);
  void admit(T weight, Moves moves);
  void calibrate();
  void find_weakest();
  [[nodiscard]] bool surprised() const;
  [[nodiscard]] T excess() const;
  [[nodiscard]] T* weighted_column() const;
  [[nodiscard]] T largest_move(int channel) const;
  [[nodiscard]] T plausible(int output) const;
  [[nodiscard]] bool beyond_moves() const;
  /// Each input's part of an output's prediction, and room for one more number.
  [[nodiscard]] T* effects(int output) const { return effects_ + output * (sizes_.inputs + 1); }
  [[nodiscard]] T residual(int output) const;
  [[nodiscard]] T variance(int output) const;
  [[nodiscard]] T squared_residual() const;

  const AutoSizes& sizes_;
  const T* scales_;
  History<T> history_;
  Predictor<T> predictor_;
  Gains<T> gains_;
  Loads<T> loads_;
  Noise<T> noise_;
  Screen<T> screen_;
  T* work_;
  T* effects_;
  T* predicted_;  ///< The staged column's changes of the outputs.
  T* energy_;
  T* directions_;
  T* weakest_ = nullptr;
  T leverage_ = 0;  ///< Of the staged column.
  T unfitted_ = 0;  ///< The sum of those of the columns since the last fit.
  T innovation_ = 0;
  T surprise_ = 1;
  T jump_ = 0;  ///< Of the last reading that was ignored for long and yet stayed, in scales.
  /// Those of this surprise whose residuals no load accounted for, up to the length of the past.
  int unexplained_ticks_ = 0;
  int calm_ticks_ = 0;  ///< Those that may still pass before the next column is looked at.
  Stage stage_ = Stage::blank;
  bool loaded_ = false;  ///< This surprise has been more than any move could have caused.
  bool contradicted_ = false;
  bool regained_ = false;
  bool amended_ = false;
  bool calm_ = false;
};

}  // namespace peddpc::detail
