// What the snapshots of both methods store in the same way.
#pragma once

#include <initializer_list>

#include "peddpc/detail/signals/units.hpp"
#include "peddpc/detail/snapshot/sections.hpp"

namespace peddpc::detail {

/// Writes values that must not change, or returns whether the ones read are the same.
template <class T>
bool same_reals(Archive<T>& archive, const T* values, int count) {
  bool same = true;
  for (int i = 0; i < count; ++i) {
    T value = values[i];
    archive.reals(&value, 1);
    same = same && value == values[i];
  }
  return same;
}

template <class T>
bool same_integers(Archive<T>& archive, std::initializer_list<int> values) {
  bool same = true;
  for (const int own : values) {
    auto value = static_cast<std::uint32_t>(own);
    archive.word(value);
    same = same && value == static_cast<std::uint32_t>(own);
  }
  return same;
}

template <class T>
bool same_units(Archive<T>& archive, const Units<T>& units, int channels) {
  const bool scales = same_reals(archive, units.scales(), channels);
  return same_reals(archive, units.offsets(), channels) && scales;
}

}  // namespace peddpc::detail
