// Uses the freedom that is left when there are more inputs than the outputs need, as with a heater
// and a cooler: on each tick it moves them a part of the way towards their preferred values.
//
// The move has no lasting effect on the outputs by the model, and stays within the limits. It ends
// where no such move is left, so it can leave no offset even if the model is wrong.
#pragma once

#include "peddpc/detail/auto/estimate/learner.hpp"
#include "peddpc/detail/planning/input_set.hpp"
#include "peddpc/detail/supervisor/saturation.hpp"
#include "peddpc/settings.hpp"

namespace peddpc::detail {

template <class T>
class Spare {
 public:
  /// `scales` has one for each channel.
  constexpr Spare(Arena<T>& arena, const AutoSizes& sizes, const T* scales,
                  const AutoLearner<T>& learner, const InputSet<T>& inputs)
      : sizes_(sizes),
        scales_(scales),
        learner_(learner),
        inputs_(inputs),
        preferred_(arena.kept.take_packed(2 * sizes.inputs)),
        rows_(arena.scratch.take(sizes.inputs > 1 ? (sizes.outputs + 1) * width() : 0)) {}

  void configure(const BasicSettings<T>& settings);
  /// Takes the setpoint's inputs. Without them, the start input is preferred.
  void prefer(const T* inputs);
  [[nodiscard]] T preferred(int input) const {
    return preferred_[given_ ? sizes_.inputs + input : input];
  }

  /// Adds the move to a planned input. `needed` has a bit for each output that must not change.
  void relieve(T* input, Channels needed, const T* steps);

 private:
  /// A row has the inputs' steady moves, and then the changes of the outputs that are not needed.
  [[nodiscard]] constexpr int width() const { return sizes_.inputs + sizes_.outputs; }
  [[nodiscard]] T* row(int i) const { return rows_ + i * width(); }
  [[nodiscard]] T usual_part(const T* way, const T* steps) const;
  const T* project(const T* input, Channels needed, Channels blocked);

  const AutoSizes& sizes_;
  const T* scales_;
  const AutoLearner<T>& learner_;
  const InputSet<T>& inputs_;
  T* preferred_;  ///< The start input, and then the setpoint's.
  T* rows_;       ///< One for each output, and then the way to the preferred inputs.
  bool given_ = false;
};

}  // namespace peddpc::detail
