// A set of inputs or outputs: a box, cut by the faces of a polytope. Any bound may be infinite.
#pragma once

#include "peddpc/detail/arena.hpp"
#include "peddpc/span.hpp"

namespace peddpc::detail {

/// As the settings give it: a span may hold one number for all. The faces are
/// polytope·v ≤ polytope_max, with the matrix column by column.
template <class T>
struct RegionView {
  int channels = 0;
  int faces = 0;
  Span<const T> min;
  Span<const T> max;
  Span<const T> polytope;
  Span<const T> polytope_max;

  /// It may miss a face by rounding.
  [[nodiscard]] bool contains(const T* point) const;
  /// Whether a point is beyond some face by more than this part of the face's terms. With a
  /// negative part, also one that is that near to a face.
  [[nodiscard]] bool passes_a_face(const T* point, T part) const;
};

template <class T>
class Region {
 public:
  constexpr Region(Arena<T>& arena, int channels, int faces)
      : channels_(channels),
        faces_(faces),
        values_(arena.kept.take(2 * channels + faces * (channels + 1))) {}

  void set(const RegionView<T>& region);
  /// With a number for each channel and face.
  [[nodiscard]] RegionView<T> view() const;

  [[nodiscard]] const T* min() const { return values_; }
  [[nodiscard]] const T* max() const { return values_ + channels_; }
  [[nodiscard]] const T* polytope_max() const { return values_ + 2 * channels_; }
  [[nodiscard]] const T* polytope() const { return polytope_max() + faces_; }
  /// How far a face's value can move when each channel moves by its step.
  [[nodiscard]] T face_span(int face, const T* steps) const;

  /// To the box.
  void clip(T* point) const;

 private:
  int channels_;
  int faces_;
  T* values_;
};

}  // namespace peddpc::detail
