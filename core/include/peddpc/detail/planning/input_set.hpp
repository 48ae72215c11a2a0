// The inputs that are allowed on the next tick: 𝕌, and the rate limit about the last applied input.
// Every input that leaves the controller passes through `admit`.
#pragma once

#include "peddpc/detail/active_set.hpp"
#include "peddpc/detail/planning/plane.hpp"
#include "peddpc/detail/signals/region.hpp"
#include "peddpc/detail/signals/units.hpp"

namespace peddpc::detail {

template <class T>
struct Interval {
  T min;
  T max;
};

/// A box needs only closed forms. With a polytope, this is also a least-distance problem in the
/// scaled input, whose rows are the box, the faces and a plane.
template <class T>
class InputSet final : Constraints<T> {
 public:
  constexpr InputSet(Arena<T>& arena, const Sizes& sizes, const Units<T>& units)
      : sizes_(sizes),
        problem_(arena, this, problem_size(sizes, 0), problem_size(sizes, sizes.input_faces + 1)),
        units_(units),
        region_(arena, sizes.inputs, sizes.input_faces),
        rates_(arena.kept.take(sizes.inputs)),
        anchor_(arena.kept.take(sizes.inputs)),
        scratch_(arena.scratch.take(0)),
        integers_(arena.integers.take(0)) {
    lay_out_solver(arena);
  }

  void configure(const RegionView<T>& region, Span<const T> rates);
  /// Returns false, and changes nothing, if the box would leave nothing of the polytope.
  bool set_box(Span<const T> min, Span<const T> max);
  /// If the applied input is outside 𝕌, the rate limit runs from the nearest one inside.
  void anchor(const T* applied_input);

  [[nodiscard]] constexpr const Region<T>& region() const { return region_; }
  [[nodiscard]] const T* rates() const { return rates_; }
  [[nodiscard]] T* rates() { return rates_; }
  /// A channel's box and rate limit together.
  [[nodiscard]] Interval<T> interval(int channel) const;

  /// Moves an input to the nearest allowed one.
  void admit(T* input);
  /// Moves it to the nearest in 𝕌, whatever the rate limit.
  void enclose(T* input);
  /// The farthest that the rate limit lets the input go towards a target in 𝕌, in some ticks.
  void approach(const T* target, int ticks, T* input) const;

  /// The paper's intersection test.
  bool meets(const Plane<T>& plane);
  /// The plane's function over the intervals: no allowed input has a value beyond.
  [[nodiscard]] Interval<T> range(const Plane<T>& plane) const;

 private:
  static constexpr int problem_size(const Sizes& sizes, int more) {
    return sizes.input_faces > 0 ? sizes.inputs + more : 0;
  }

  /// The solver lives on the stack of each solve, so a shape without faces pays nothing for it.
  constexpr ActiveSetSolver<T> lay_out_solver(Arena<T>& arena) const {
    return {arena, problem_.dimension, problem_size(sizes_, sizes_.input_faces + 1)};
  }

  void evaluate(const T* x, int rows, T* values) override;
  void add_normals(T* weights, T* x) override;
  void normals(Span<const int> rows, int first, const Rows<T>& out) override;
  [[nodiscard]] T coefficient(int row, int channel) const;
  void bound_by_intervals();
  /// If there is an answer other than the point itself, it goes to `nearest`, which may be null.
  bool solve(const T* point, const Plane<T>* plane, T* nearest = nullptr);

  const Sizes& sizes_;
  LeastDistanceProblem<T> problem_;
  const Units<T>& units_;
  Region<T> region_;
  T* rates_;
  T* anchor_;
  bool anchored_ = false;
  const Plane<T>* plane_ = nullptr;
  T* scratch_;
  int* integers_;
};

}  // namespace peddpc::detail
