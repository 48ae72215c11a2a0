// The inputs that would add nothing new to the window: the paper's Theorem 5, generalised so that
// it also applies while the excitation fades and before the rank has dropped.
//
// M is the columns of H_L(u) that survive the next slide. In the factor of MMᵀ + μ²I, the last
// `inputs` rows hold the part of an input that the L − 1 before it do not predict.
#pragma once

#include "peddpc/detail/planning/plane.hpp"
#include "peddpc/detail/signals/units.hpp"
#include "peddpc/detail/symmetric_eigen.hpp"
#include "peddpc/detail/window/rolling_factor.hpp"
#include "peddpc/detail/window/window.hpp"
#include "peddpc/span.hpp"

namespace peddpc::detail {

template <class T>
class Excitation {
 public:
  constexpr Excitation(Arena<T>& arena, const WindowSizes& sizes, const Units<T>& units,
                       const Window<T>& window)
      : sizes_(sizes),
        units_(units),
        window_(window),
        rolling_(arena, size()),
        entering_(arena.scratch.take(size())),
        leaving_(arena.scratch.take(size())),
        energy_(arena.scratch.take(packed_size(sizes.inputs))),
        directions_(arena.scratch.take(sizes.inputs * sizes.inputs)),
        normal_(arena.kept.take(sizes.inputs)),
        trial_column_(arena.next_part().scratch.take(size())),
        trial_(arena.scratch, size()) {}

  [[nodiscard]] constexpr int size() const { return sizes_.inputs * sizes_.excitation_order; }

  void configure(T epsilon) { epsilon_ = epsilon; }
  /// Forgets every column. `magnitude` is the size of the inputs to come.
  void clear(T magnitude);
  /// With `assess`, it also renews `exciting`, for one more pass over the factor.
  void slide(const Change& change, bool assess);

  /// Whether H_L(u) had full rank when it was last assessed.
  [[nodiscard]] bool exciting() const { return exciting_; }
  /// For a factor that was rebuilt from the surviving columns, which cannot tell.
  void assume(bool exciting) { exciting_ = exciting; }
  /// The same of a recorded window, one column a sample. It changes nothing.
  bool exciting(MatrixSpan<const T> inputs, T magnitude);

  /// The plane for the next input. It has no normal if that input will not complete a column.
  Plane<T> plane(const T* last_input);

  [[nodiscard]] const TriangularFactor<T>& factor() const { return rolling_.factor(); }

  void transfer(Archive<T>& archive);

 private:
  [[nodiscard]] T ridge(T magnitude) const;
  T* read(int column, T* out) const;

  const WindowSizes& sizes_;
  const Units<T>& units_;
  const Window<T>& window_;
  RollingFactor<T> rolling_;
  bool exciting_ = false;
  T epsilon_ = 0;
  T magnitude_ = 0;
  T ridge_ = 0;
  T* entering_;
  T* leaving_;
  T* energy_;
  T* directions_;
  T* normal_;
  T* trial_column_;
  TriangularFactor<T> trial_;
};

}  // namespace peddpc::detail
