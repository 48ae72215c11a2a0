// An engine with all that it needs, laid out in a controller's memory. A program with a static
// shape names only one assembly, and so links no code of the others.
#pragma once

#include <cstddef>
#include <type_traits>

#include "peddpc/detail/api/front.hpp"
#include "peddpc/detail/auto/method.hpp"
#include "peddpc/detail/window/column_factor.hpp"
#include "peddpc/detail/window/method.hpp"
#include "peddpc/detail/window/row_factor.hpp"

namespace peddpc::detail {

/// The window method, with the one kind of factor that its sizes call for.
template <class T, bool ByRows>
class WindowAssembly {
 public:
  using OwnFront = Front<T, WindowMethod<T>>;
  using OwnSizes = WindowSizes;

  constexpr WindowAssembly(Arena<T>& arena, const WindowSizes& sizes)
      : engine_(arena, sizes), factor_(arena.next_part(), engine_.method.sources()) {}

  /// Checks the settings, and only then builds an engine in `controller_bytes` of memory.
  static Error start(const WindowSizes& sizes, const BasicSettings<T>& settings, void* memory,
                     OwnFront& front);

 private:
  Engine<T, WindowMethod<T>> engine_;
  std::conditional_t<ByRows, RowFactor<T>, ColumnFactor<T>> factor_;
};

template <class T>
struct AutoAssembly : Engine<T, AutoMethod<T>> {
  using OwnFront = Front<T, AutoMethod<T>>;
  using Engine<T, AutoMethod<T>>::Engine;

  static Error start(const AutoSizes& sizes, const BasicSettings<T>& settings, void* memory,
                     OwnFront& front);
};

template <class T>
constexpr AutoSizes sizes_that_load(const Dimensions& dimensions) {
  AutoSizes sizes(dimensions);
  sizes.load_numbers = Batch<T>::numbers(sizes);
  return sizes;
}

/// The assembly for a `Shape` or an `Auto`.
template <class T, class Shape, Method = Shape::kDimensions.method>
struct AssemblyOf {
  using Type = WindowAssembly<T, WindowSizes(Shape::kDimensions).by_rows>;
  static constexpr WindowSizes sizes(bool /*loads*/) { return WindowSizes(Shape::kDimensions); }
};
template <class T, class Shape>
struct AssemblyOf<T, Shape, Method::automatic> {
  using Type = AutoAssembly<T>;
  static constexpr AutoSizes sizes(bool loads) {
    return loads ? sizes_that_load<T>(Shape::kDimensions) : AutoSizes(Shape::kDimensions);
  }
};

/// For dimensions that `check` accepts.
template <class T>
constexpr std::size_t controller_bytes(const Dimensions& dimensions) {
  if (dimensions.method == Method::automatic) {
    return footprint<AutoAssembly<T>, T>(sizes_that_load<T>(dimensions));
  }
  const WindowSizes sizes(dimensions);
  return sizes.by_rows ? footprint<WindowAssembly<T, true>, T>(sizes)
                       : footprint<WindowAssembly<T, false>, T>(sizes);
}

template <class T>
constexpr ArchiveSize archive_size(const Dimensions& dimensions, Snapshot kind) {
  if (dimensions.method == Method::window) return WindowSizes(dimensions).archive_size(kind);
  Arena<T> arena;
  AutoAssembly<T> assembly(arena, AutoSizes(dimensions));
  return assembly.method.archive_size(kind);
}

}  // namespace peddpc::detail
