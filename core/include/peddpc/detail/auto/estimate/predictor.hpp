// The QR factor of the columns that have been admitted, and the least-squares prediction of an
// output's next change that follows from it. A column is never stored and never taken out again:
// old ones only lose weight, all together.
#pragma once

#include "peddpc/detail/auto/sizes.hpp"
#include "peddpc/detail/signals/dice.hpp"
#include "peddpc/detail/triangular_factor.hpp"

namespace peddpc::detail {

template <class T>
class Predictor {
 public:
  constexpr Predictor(Bank<T>& bank, const AutoSizes& sizes)
      : sizes_(sizes),
        factor_(bank, sizes.column),
        coefficients_(bank.take(sizes.column, sizes.outputs)) {}

  /// Knows nothing, and predicts no change.
  void clear();
  /// Drops every column, but starts from the present coefficients rather than from zero.
  void recount();
  /// Drops every column, and takes the present coefficients for as sure as `count` columns would
  /// have made them, with these variances of the outputs' residuals.
  void assume(const T* variances, T count);
  void copy_from(const Predictor& other);

  /// Changes a column as if each of an output's readings had had this much more noise, and its
  /// level had wandered by `drift` a tick. Data without either leaves many coefficients free, and a
  /// fit to it would throw the input about at the first load.
  void blur(int output, T noise, T drift, T* column);
  /// Admits a column, and destroys it.
  void add(T* column, T weight);
  /// Multiplies every column's weight by `keep`. Then each regressor but the moves is left with
  /// at least `least_energy` that no earlier one explains, which steadies the coefficients and
  /// leaves them as they are.
  void fade(T keep, T least_energy);
  /// Brings the coefficients up to date.
  void fit();

  /// Lets no move show on its own tick, as if the present inputs were no regressors. They still
  /// count for the excitation.
  void drop_feedthrough();
  /// How much more than chance the present inputs explain of the outputs.
  [[nodiscard]] T feedthrough() const;
  /// 1 if the column is an outlier only because it is predicted with feedthrough, −1 if it would be
  /// an outlier only without, and otherwise 0. Destroys the column.
  [[nodiscard]] int against_feedthrough(T* column) const;

  /// One for each regressor, and then zeros.
  [[nodiscard]] T* coefficients(int output) const {
    return coefficients_ + output * padded(sizes_.column);
  }
  [[nodiscard]] T predict(int output, const T* column) const;
  /// A channel's part of that prediction. It must be an input or a disturbance.
  [[nodiscard]] T effect(int output, int channel, const T* column) const;
  /// Of an output's coefficients for such a channel.
  [[nodiscard]] T largest_of(int output, int channel) const;
  /// Its effect while it rises by 1 on every tick, which has the sign of the plant's gain.
  [[nodiscard]] T steady_effect(int output, int channel) const;

  /// How far a column lies from the data. Its prediction's variance is the noise's times one more
  /// than this. Over the admitted columns it adds up to the number of regressors.
  /// Destroys the column.
  [[nodiscard]] T leverage(T* column) const;

  /// The variance of what the predictions leave unexplained.
  [[nodiscard]] T residual_variance(int output) const;
  /// How much the inputs explain of the outputs, where 1 is just more than chance could. It is that
  /// of the weakest among as many outputs, and as many inputs, as can be paired.
  [[nodiscard]] T answer() const;

  /// The most ticks that may be made into one, for a plant that is as quick as this has found it.
  [[nodiscard]] int longest_stride() const;

  /// The sum of the columns' weights, for each regressor.
  [[nodiscard]] T fullness() const { return count_ / static_cast<T>(sizes_.regressors); }
  [[nodiscard]] T count() const { return count_; }
  [[nodiscard]] const TriangularFactor<T>& factor() const { return factor_; }

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.reals(&count_, 1);
    transfer_factor(archive, factor_, sizes_.column);
    for (int i = 0; i < sizes_.outputs; ++i) {
      archive.reals_at(coefficients_, i * padded(sizes_.column), sizes_.regressors);
    }
  }
  /// What version 2 of the snapshots lacks.
  template <class Archive>
  constexpr void transfer_dice(Archive& archive) {
    dice_.transfer(archive);
  }

 private:
  void hold(int channel, T energy);
  /// What some rows of the factor explain of an entry of the columns.
  [[nodiscard]] T energy(int first, int count, int entry) const;
  [[nodiscard]] bool fresh(int input) const;

  const AutoSizes& sizes_;
  TriangularFactor<T> factor_;
  T* coefficients_;
  Dice dice_;
  T count_ = 0;
};

}  // namespace peddpc::detail
