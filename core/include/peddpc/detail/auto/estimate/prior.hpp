// A process model as the predictor's coefficients, for a stride.
//
// With q for a delay of one tick, the model is A(q)·y = B(q)·u. Its predictor of the changes is
//
//   Δŷ = (1 − A/C)·Δy + (B/C)·Δu
//
// where C(q) has the poles of an observer: they say how quickly a reading is believed. Both series
// are cut off at the order. What is left of each goes into its tail, which keeps the gain exact.
#pragma once

#include "peddpc/detail/auto/estimate/process_model.hpp"

namespace peddpc::detail {

/// Writes one number for each regressor. The model's gains count `gain_factor` times.
template <class T>
void write_coefficients(const AutoSizes& sizes, const ProcessModel<T>& model, int output,
                        int stride, T gain_factor, T* coefficients);

}  // namespace peddpc::detail
