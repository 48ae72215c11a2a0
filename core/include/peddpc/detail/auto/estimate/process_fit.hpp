// Fits the linear part of a process model to a record, for given lags, dead times and colour:
//
//   output = level + Σ drift · (a lag's step response) + Σ gain · (a driver's response)
//
// The level and the drifts are free, since the plant need not have been at rest. It is least
// squares by Gram and Schmidt's method, after a filter that whitens the residuals.
#pragma once

#include "peddpc/detail/auto/estimate/process_model.hpp"
#include "peddpc/detail/auto/sample/record.hpp"

namespace peddpc::detail {

template <class T>
class ProcessFit {
 public:
  /// The columns before the drivers'.
  static constexpr int kFree = 3;

  constexpr ProcessFit(Bank<T>& scratch, const AutoSizes& sizes, const Record<T>& record)
      : sizes_(sizes),
        record_(record),
        columns_(scratch.take(kRecordEntries, kFree + sizes.drivers + 1)),
        parts_(scratch.take_packed((sizes.drivers + 1) * (sizes.drivers + 1))) {}

  /// Fits an output's first `count` entries, and writes the model's gains and misfit. A gain that
  /// chance could explain is 0. Returns the misfit with no gain at all.
  T fit(int output, int count, const ProcessModel<T>& model);
  /// Writes the noise and the bias of the model that was just fitted.
  void describe(int count, const ProcessModel<T>& model) const;

 private:
  [[nodiscard]] T* column(int index) const { return columns_ + index * kRecordEntries; }
  /// How much of one driver's orthogonal part there is in a later driver, or in the output. Its
  /// own entry holds its energy.
  [[nodiscard]] T& part(int of, int in) const { return parts_[of * (sizes_.drivers + 1) + in]; }
  void fill(int output, int count, const ProcessModel<T>& model);
  void orthogonalise(int count);

  const AutoSizes& sizes_;
  const Record<T>& record_;
  T* columns_;
  T* parts_;
};

}  // namespace peddpc::detail
