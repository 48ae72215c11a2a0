// A snapshot as tagged sections, each listed once by its owner in a `transfer(archive)`. The same
// list writes, reads and counts, so no size is kept by hand.
//
// From version 3 on, a section starts with three integers: its tag, and how many integers and
// reals follow. Version 2 has the first few sections in their order, with nothing between them.
#pragma once

#include <cstdint>

#include "peddpc/detail/snapshot/archive.hpp"
#include "peddpc/detail/triangular_factor.hpp"

namespace peddpc::detail {

/// The numbers are stored, so they never change.
enum class Section : std::uint8_t {
  shape = 1,
  method,
  averager,
  learner,
  prober,
  stall,
  supervisor,
  feedback,  ///< Only in an exact snapshot. It is the last that version 2 has.
  phase,
  opening,
  survey,
  evidence,
  course,
  ramp,
  hold,
  actuator,
};

inline constexpr std::uint32_t kSectionedVersion = 3;
inline constexpr std::uint32_t kSectionWords = 3;

template <class T>
class SectionArchive : public Archive<T> {
 public:
  using Archive<T>::Archive;

  /// Calls `list()` for the numbers of a section, unless a snapshot that is being read lacks it.
  template <class List>
  void section(Section tag, const List& list) {
    if (!open(tag)) return;
    list();
    close();
  }

 private:
  bool open(Section tag);
  void close();

  std::uint32_t first_integer_ = 0;  ///< Of the section that is being written.
  std::uint32_t first_real_ = 0;
};

/// Takes an archive's place, and only counts. No array is touched, so it may be null.
struct ArchiveCounter {
  template <class List>
  constexpr void section(Section tag, const List& list) {
    if (size.version < kSectionedVersion && tag > Section::feedback) return;
    if (size.version >= kSectionedVersion) size.integers += kSectionWords;
    list();
  }

  static constexpr bool reading() { return false; }
  constexpr void word(std::uint32_t /*value*/) { ++size.integers; }
  constexpr void integer(int /*value*/, int /*least*/, int /*most*/) { ++size.integers; }
  constexpr void integers(const int* /*values*/, int count, int /*least*/, int /*most*/) {
    size.integers += static_cast<std::uint32_t>(count);
  }
  constexpr void unused(int integers, int reals) {
    size.integers += static_cast<std::uint32_t>(integers);
    size.reals += static_cast<std::uint32_t>(reals);
  }
  constexpr void flag(bool /*value*/) { ++size.integers; }
  template <class Enum>
  constexpr void choice(Enum /*value*/, Enum /*last*/) {
    ++size.integers;
  }
  template <class T>
  constexpr void reals(const T* /*values*/, int count) {
    size.reals += static_cast<std::uint32_t>(count);
  }
  template <class T>
  constexpr void reals_at(const T* values, int /*first*/, int count) {
    reals(values, count);
  }
  template <class T>
  constexpr void rows(const T* values, int count, int length) {
    reals(values, count * length);
  }

  ArchiveSize size;
};

/// The inverse pivots, and then the rows.
template <class T>
void transfer_factor(Archive<T>& archive, TriangularFactor<T>& factor, int size) {
  if (archive.reading()) factor.reset(size);
  const Triangle<T>& triangle = factor.storage();
  archive.reals(triangle.inverse_pivots, size);
  for (int i = 0; i < size; ++i) archive.reals(triangle.row(i) + i + 1, size - i - 1);
}

template <class T>
constexpr void transfer_factor(ArchiveCounter& counter, const TriangularFactor<T>& /*factor*/,
                               int size) {
  counter.size.reals += static_cast<std::uint32_t>(size * (size + 1) / 2);
}

}  // namespace peddpc::detail
