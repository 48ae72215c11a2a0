// What a plan aims at: the reference, brought within the output bounds. Its last column holds,
// unless that column has been moving along a ramp from call to call. Then the ramp goes on.
#pragma once

#include "peddpc/detail/auto/control/ramp.hpp"
#include "peddpc/detail/auto/control/slope.hpp"
#include "peddpc/detail/supervisor/supervisor.hpp"

namespace peddpc::detail {

template <class T>
class Target {
 public:
  constexpr Target(Arena<T>& arena, const AutoSizes& sizes, Supervisor<T>& supervisor,
                   const Dynamics<T>& dynamics, const Regulator<T>& regulator)
      : sizes_(sizes),
        supervisor_(supervisor),
        slope_(arena, sizes),
        ramp_(arena, sizes, dynamics, regulator),
        last_(arena.kept.take_packed(sizes.outputs)),
        due_(arena.kept.take_packed(sizes.outputs)) {}

  /// Takes a column a sample. A tick gets that of its middle, and the first comes after this wait.
  void set(MatrixSpan<const T> outputs, int wait, int stride) {
    short_by_ = supervisor_.reference().set_sparse(outputs, wait + stride / 2, stride);
  }
  /// The feedback is a new one.
  void clear() { ramp_.clear(); }
  /// The next sample does not follow the last.
  void break_off();
  /// Looks for ramps. Every sample needs it.
  void follow(int stride);
  /// Makes ready for a plan, after a tick with these outputs.
  void advance(const T* outputs, int stride);

  [[nodiscard]] int ticks() const { return supervisor_.reference().outputs().cols(); }
  /// There are several, or a ramp follows them.
  [[nodiscard]] bool moves() const { return ticks() > 1 || ramp_.moves(); }
  /// An output's setpoint on one of those ticks, in the plant's units.
  [[nodiscard]] T at(int tick, int output) const;
  /// The scaled way that a ramp goes from the last column to the tick that this stands for.
  [[nodiscard]] T lead(int output) const { return early_ * ramp_.slope(output); }
  /// How far above all setpoints to aim, scaled.
  [[nodiscard]] T offset(int output) const {
    return ramp_.trim(output) - late_ * ramp_.slope(output);
  }
  /// Of the last column, in scales a sample.
  [[nodiscard]] const T* slopes() const { return slope_.values(); }
  [[nodiscard]] const Ramp<T>& ramp() const { return ramp_; }

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.flag(following_);
    archive.reals(last_, sizes_.outputs);
    archive.reals(due_, sizes_.outputs);
    slope_.transfer(archive);
    ramp_.transfer(archive);
  }

 private:
  [[nodiscard]] T distance(int output, T to, T from) const;

  const AutoSizes& sizes_;
  Supervisor<T>& supervisor_;
  Slope<T> slope_;
  Ramp<T> ramp_;
  T* last_;           ///< The last column, as it was on the last sample,
  T* due_;            ///< and the setpoints for the tick after the last plan.
  int short_by_ = 0;  ///< The samples from the last column to the middle of its tick,
  T early_ = 0;       ///< and the same in ticks, for this plan.
  T late_ = 0;        ///< The ticks by which an even stride's middle sample is after its middle.
  bool following_ = false;  ///< `last_` is known.
};

}  // namespace peddpc::detail
