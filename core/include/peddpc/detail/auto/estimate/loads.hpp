// Unmeasured loads, as hidden moves of the inputs.
//
// Data without loads teaches the predictor to believe a reading slowly, which keeps the input calm
// and makes it late for a load. Teaching it from the load itself would spoil what it knows of the
// plant. So a surprise is put down to moves that the controller was not told of, and the plan takes
// those as a part of its past.
//
// With b for an output's coefficients for the inputs' past, and w for the hidden moves, a residual
// e leaves ν = e − b·w unexplained. The least change that explains a part μ of it is
// w ← w + μ·ν·b / |b|². Adding e² to that divisor keeps a jump of the reading, which no load at the
// input could cause, from passing for a huge one. The moves then age as real ones do, so no offset
// can stay.
#pragma once

#include "peddpc/detail/auto/sizes.hpp"

namespace peddpc::detail {

template <class T>
class Loads {
 public:
  constexpr Loads(Bank<T>& bank, const AutoSizes& sizes)
      : sizes_(sizes), moves_(bank.take(count())) {}

  void clear();
  /// Takes b, the inputs' gains that multiply it, e and μ. Returns ν.
  T explain(const T* coefficients, const T* gains, T residual, T part);
  /// Ends a tick.
  void advance();
  /// Adds the hidden moves to the inputs' past in a column.
  void add_to(T* column) const;

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.reals(moves_, count());
  }

 private:
  [[nodiscard]] constexpr int count() const { return sizes_.inputs * sizes_.lags; }

  const AutoSizes& sizes_;
  T* moves_;  ///< Scaled, and in the order of a column.
};

}  // namespace peddpc::detail
