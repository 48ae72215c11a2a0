#include "peddpc/detail/snapshot/archive.hpp"

#include <algorithm>
#include <cstring>
#include <type_traits>

#include "peddpc/detail/snapshot/crc.hpp"
#include "signals/usable.hpp"

namespace peddpc::detail {
namespace {

constexpr std::uint32_t kMagic = 0x43504450;  // "PDPC"
enum HeaderWord { magic, format_version, real_bytes, integer_count, real_count };

template <class T>
using Bits = std::conditional_t<sizeof(T) == 8, std::uint64_t, std::uint32_t>;

std::uint64_t load(const std::uint8_t* bytes, int count) {
  std::uint64_t bits = 0;
  for (int i = count - 1; i >= 0; --i) bits = bits << 8U | bytes[i];
  return bits;
}

void store(std::uint64_t bits, int count, std::uint8_t* bytes) {
  for (int i = 0; i < count; ++i, bits >>= 8U) bytes[i] = static_cast<std::uint8_t>(bits);
}

std::uint32_t header(const std::uint8_t* bytes, HeaderWord word) {
  return static_cast<std::uint32_t>(load(bytes + 4 * word, 4));
}

std::uint32_t crc_of(const std::uint8_t* bytes, std::size_t count) {
  std::uint32_t crc = 0;
  for (std::size_t i = 0; i < count; ++i) crc = crc32(crc, bytes[i]);
  return crc;
}

/// Where real `index` lies, after this many integers. The CRC follows the last.
template <class T>
std::uint64_t real_place(std::uint32_t integers, std::uint32_t index) {
  return 4 * (std::uint64_t{ArchiveSize::kHeaderWords} + integers) +
         std::uint64_t{index} * sizeof(T);
}

}  // namespace

template <class T>
Archive<T>::Archive(std::uint8_t* bytes, ArchiveSize size)
    : integers_(size.integers), reals_(size.all_reals(sizeof(T))), to_(bytes) {
  if (bytes == nullptr) return;
  std::fill_n(bytes, size.bytes(sizeof(T)), 0);
  for (const std::uint32_t word :
       {kMagic, size.version, std::uint32_t{sizeof(T)}, integers_, reals_}) {
    store(word, 4, bytes);
    bytes += 4;
  }
  auto method = static_cast<std::uint32_t>(size.method);
  word(method);
}

template <class T>
void Archive<T>::finish() {
  const auto end = static_cast<std::size_t>(real_place<T>(integers_, reals_));
  store(crc_of(to_, end), 4, to_ + end);
}

template <class T>
std::uint32_t Archive<T>::version_of(const std::uint8_t* bytes, std::size_t count) {
  return bytes == nullptr || count < 4 * ArchiveSize::kHeaderWords ? 0
                                                                   : header(bytes, format_version);
}

template <class T>
Error Archive<T>::check(const std::uint8_t* bytes, std::size_t count, ArchiveSize least) {
  constexpr Error kDamaged = PEDDPC_REFUSE("snapshot", "is damaged or cut short");
  if (bytes == nullptr || count < 4 * ArchiveSize::kHeaderWords || header(bytes, magic) != kMagic) {
    return PEDDPC_REFUSE("snapshot", "is not a snapshot of a peddpc controller");
  }
  const std::uint32_t own = header(bytes, format_version);
  if (own == 0 || own > kSnapshotVersion) {
    return PEDDPC_REFUSE("snapshot", "is from a later release, or damaged");
  }
  if (header(bytes, real_bytes) != sizeof(T)) {
    return PEDDPC_REFUSE("snapshot", "is from a controller of another precision, or damaged");
  }
  Archive archive(bytes);
  const std::uint64_t end = real_place<T>(archive.integers_, archive.reals_);
  if (end + 4 > count || load(bytes + end, 4) != crc_of(bytes, static_cast<std::size_t>(end))) {
    return kDamaged;
  }
  // The CRC follows the header at the earliest, so there is a word to read.
  const auto method = own == 1 ? 0 : load(bytes + 4 * ArchiveSize::kHeaderWords, 4);
  if (method != static_cast<std::uint64_t>(least.method)) {
    return PEDDPC_REFUSE("snapshot", "is from a controller with the other method");
  }
  if (!archive.holds(least))
    return PEDDPC_REFUSE("snapshot", "is from a controller of another shape");
  for (std::uint32_t i = 0; i < archive.reals_; ++i) {
    T value = 0;
    archive.reals(&value, 1);
    if (i < least.reals ? !usable(value) : !std::isfinite(value)) return kDamaged;
  }
  return {};
}

template <class T>
Archive<T>::Archive(const std::uint8_t* bytes)
    : integers_(header(bytes, integer_count)),
      reals_(header(bytes, real_count)),
      next_integer_(header(bytes, format_version) == 1 ? 0 : 1),
      from_(bytes) {}

template <class T>
bool Archive<T>::holds(ArchiveSize size) const {
  return integers_ >= size.integers && reals_ >= size.all_reals(sizeof(T));
}

template <class T>
void Archive<T>::transfer(std::size_t place, std::uint64_t& bits, int bytes) {
  if (from_ != nullptr) {
    bits = load(from_ + place, bytes);
  } else if (to_ != nullptr) {
    store(bits, bytes, to_ + place);
  } else {
    for (int i = 0; i < bytes; ++i) crc_ = crc32(crc_, static_cast<std::uint8_t>(bits >> (8 * i)));
  }
}

template <class T>
void Archive<T>::word(std::uint32_t& value) {
  std::uint64_t bits = reading() ? 0 : value;
  if (next_integer_ < integers_)
    transfer(4 * (ArchiveSize::kHeaderWords + next_integer_++), bits, 4);
  value = static_cast<std::uint32_t>(bits);
}

template <class T>
void Archive<T>::integer(int& value, int least, int most) {
  auto bits = static_cast<std::uint32_t>(value);
  word(bits);
  value = std::clamp(static_cast<int>(bits), least, most);
}

template <class T>
void Archive<T>::flag(bool& value) {
  std::uint32_t bits = value ? 1 : 0;
  word(bits);
  value = bits != 0;
}

template <class T>
void Archive<T>::reals(T* values, int count) {
  for (int i = 0; i < count; ++i) {
    Bits<T> own = 0;
    if (!reading()) std::memcpy(&own, values + i, sizeof own);
    std::uint64_t bits = own;
    if (next_real_ < reals_) {
      transfer(static_cast<std::size_t>(real_place<T>(integers_, next_real_++)), bits, sizeof own);
    }
    own = static_cast<Bits<T>>(bits);
    std::memcpy(values + i, &own, sizeof own);
  }
}

template <class T>
void Archive<T>::unused(int integers, int reals) {
  std::uint32_t integer = 0;
  T real = 0;
  for (int i = 0; i < integers; ++i) word(integer);
  for (int i = 0; i < reals; ++i) this->reals(&real, 1);
}

template class Archive<double>;
template class Archive<float>;

}  // namespace peddpc::detail
