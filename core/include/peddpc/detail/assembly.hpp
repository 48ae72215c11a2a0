// An engine together with the one kind of factor that its sizes call for. A program with a static
// shape names only that kind, and so links no code of the other.
#pragma once

#include <cstddef>
#include <type_traits>

#include "peddpc/detail/column_factor.hpp"
#include "peddpc/detail/engine.hpp"
#include "peddpc/detail/row_factor.hpp"

namespace peddpc::detail {

template <class T, bool ByRows>
class Assembly {
 public:
  constexpr Assembly(Arena<T>& arena, const Sizes& sizes)
      : engine_(arena, sizes), factor_(arena.next_part(), engine_.sources()) {}

  /// Checks the settings, and only then builds an engine in `controller_bytes(sizes)` of memory.
  static Error start(const Sizes& sizes, const BasicSettings<T>& settings, void* memory,
                     Engine<T>*& engine);

 private:
  Engine<T> engine_;
  std::conditional_t<ByRows, RowFactor<T>, ColumnFactor<T>> factor_;
};

template <class T>
constexpr std::size_t controller_bytes(const Sizes& sizes) {
  return sizes.by_rows ? footprint<Assembly<T, true>, T>(sizes)
                       : footprint<Assembly<T, false>, T>(sizes);
}

}  // namespace peddpc::detail
