#include "peddpc/detail/snapshot/sections.hpp"

#include <algorithm>

namespace peddpc::detail {

template <class T>
bool SectionArchive<T>::open(Section tag) {
  auto wanted = static_cast<std::uint32_t>(tag);
  std::uint32_t& next_integer = this->next_integer_;
  std::uint32_t& next_real = this->next_real_;
  if (!this->reading()) {
    this->word(wanted);
    first_integer_ = next_integer += kSectionWords - 1;
    first_real_ = next_real;
    return true;
  }
  if (this->version() < kSectionedVersion) {
    return tag <= Section::feedback && next_integer < this->integers_;
  }
  // The method comes before the first section.
  for (next_integer = 1, next_real = 0; next_integer < this->integers_;) {
    std::uint32_t found = 0;
    std::uint32_t integers = 0;
    std::uint32_t reals = 0;
    for (std::uint32_t* word : {&found, &integers, &reals}) this->word(*word);
    if (found == wanted) return true;
    next_integer += std::min(integers, this->integers_ - next_integer);
    next_real += std::min(reals, this->reals_ - next_real);
  }
  return false;
}

template <class T>
void SectionArchive<T>::close() {
  if (this->reading()) return;
  std::uint32_t integers = this->next_integer_ - first_integer_;
  std::uint32_t reals = this->next_real_ - first_real_;
  this->next_integer_ = first_integer_ - 2;
  this->word(integers);
  this->word(reals);
  this->next_integer_ += integers;
}

template class SectionArchive<double>;
template class SectionArchive<float>;

}  // namespace peddpc::detail
