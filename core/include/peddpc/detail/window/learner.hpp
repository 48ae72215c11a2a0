// All that the controller has learned: the window, and the two factors that slide with it.
#pragma once

#include "peddpc/detail/window/excitation.hpp"
#include "peddpc/detail/window/sliding_factor.hpp"
#include "peddpc/detail/window/window.hpp"

namespace peddpc::detail {

template <class T>
class Learner {
 public:
  constexpr Learner(Arena<T>& arena, const WindowSizes& sizes, const Units<T>& units)
      : sizes_(sizes),
        units_(units),
        window_(arena, sizes),
        scaled_(arena.scratch.take(sizes.channels)),
        excitation_(arena, sizes, units, window_) {}

  void attach(SlidingFactor<T>& factor) { factor_ = &factor; }

  /// Empties the window. `magnitude` is the size of the scaled inputs to come.
  void forget(T magnitude);
  /// `previous` is the sample before, or null if that was not measured. With `assess`, it also
  /// renews `Excitation::exciting`.
  void learn(const T* sample, const T* previous, bool assess);
  void gap() { window_.gap(); }
  /// Factors the window afresh, for new weights: as much work as one tick for each column.
  void refactor();

  /// The size of a recording's scaled inputs, if its last window is exciting, and otherwise 0. It
  /// changes nothing.
  T appraise(MatrixSpan<const T> inputs);

  /// The plan at a point of the last problem, over the whole horizon.
  void trajectory(const T* x, MatrixSpan<T> inputs, MatrixSpan<T> outputs);

  [[nodiscard]] bool full() const { return window_.full(); }
  [[nodiscard]] bool ready() const { return full() && excitation_.exciting(); }
  [[nodiscard]] constexpr const Window<T>& window() const { return window_; }
  [[nodiscard]] SlidingFactor<T>& factor() { return *factor_; }
  [[nodiscard]] Excitation<T>& excitation() { return excitation_; }

  void transfer(Archive<T>& archive);
  void transfer_factors(Archive<T>& archive);

 private:
  const WindowSizes& sizes_;
  const Units<T>& units_;

  Window<T> window_;
  SlidingFactor<T>* factor_ = nullptr;
  T* scaled_;
  Excitation<T> excitation_;
  T magnitude_ = 0;
};

}  // namespace peddpc::detail
