// Looks for the process models that fit a record best, one trial at a time.
//
// It keeps three models of an output: the best with lags, its rival, which is the best of those
// whose gains point another way or are zero, and the best spring. A round fits each to the record
// as it now is, and then tries others, near those and at random.
#pragma once

#include <cstdint>

#include "peddpc/detail/auto/estimate/process_fit.hpp"
#include "peddpc/detail/signals/dice.hpp"

namespace peddpc::detail {

template <class T>
class Search {
 public:
  /// The trials for each output in a round.
  static constexpr int kRound = 24;

  constexpr Search(Bank<T>& kept, Bank<T>& scratch, const AutoSizes& sizes, const Record<T>& record)
      : sizes_(sizes),
        record_(record),
        fit_(scratch, sizes, record),
        models_(kept.take_packed(kSlots * sizes.outputs * model_size())),
        trial_(scratch.take_packed(model_size())) {}

  void clear();
  /// There is nothing to do until the record has grown.
  [[nodiscard]] bool idle() const;
  /// How many trials this effort allows, or 1. A tick of control takes up to about 8.
  [[nodiscard]] int trials(int effort) const;
  /// Makes one trial. Returns whether that ended a round, after which the misfits can be compared.
  bool advance();

  /// The samples that this round fits, and how many an entry has.
  [[nodiscard]] int fitted() const { return fitted_; }
  [[nodiscard]] int span() const { return span_; }
  /// The rounds that have ended since a best model last turned another way.
  [[nodiscard]] int steady() const { return steady_; }
  [[nodiscard]] ProcessModel<T> best(int output) const { return slot(kSlots * output); }
  [[nodiscard]] ProcessModel<T> rival(int output) const { return slot(kSlots * output + 1); }
  [[nodiscard]] ProcessModel<T> spring(int output) const { return slot(kSlots * output + 2); }

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    dice_.transfer(archive);
    archive.integer(fitted_, 0, record_.length());
    archive.integer(span_, 0, record_.span());
    archive.integer(next_, 0, sizes_.outputs * kRound - 1);
    for (int* count : {&rounds_, &steady_}) archive.integer(*count, 0, kMostRounds);
    archive.reals(models_, kSlots * sizes_.outputs * model_size());
    if (archive.reading()) sanitise();
  }

 private:
  static constexpr int kSlots = 3;
  /// Where the counts of rounds stop.
  static constexpr int kMostRounds = 100;

  [[nodiscard]] constexpr int model_size() const { return ProcessModel<T>::size(sizes_.drivers); }
  [[nodiscard]] ProcessModel<T> slot(int index) const {
    return {models_ + index * model_size(), sizes_.drivers};
  }
  [[nodiscard]] ProcessModel<T> trial() const { return {trial_, sizes_.drivers}; }
  [[nodiscard]] int complete() const;
  [[nodiscard]] bool alike(const ProcessModel<T>& a, const ProcessModel<T>& b) const;

  void take_turn(int output, int turn);
  void draw(const ProcessModel<T>* timed);
  void vary(const ProcessModel<T>& parent);
  void bound(const ProcessModel<T>& model, T length) const;
  T fit(int output, const ProcessModel<T>& model);
  void offer(int output);
  void offer_spring(int output);
  void sanitise();

  const AutoSizes& sizes_;
  const Record<T>& record_;
  ProcessFit<T> fit_;
  T* models_;
  T* trial_;
  Dice dice_;
  int fitted_ = 0;
  int span_ = 0;
  int next_ = 0;    ///< The round's next trial.
  int rounds_ = 0;  ///< That have fitted these same samples.
  int steady_ = 0;
};

}  // namespace peddpc::detail
