// What the supervisor puts into a snapshot of either method. `ArchiveSize::common` counts it.
#include "peddpc/detail/supervisor/screen.hpp"
#include "peddpc/detail/supervisor/supervisor.hpp"
#include "snapshot/parts.hpp"

namespace peddpc::detail {

template <class T>
void Supervisor<T>::transfer(Archive<T>& archive) {
  archive.integer(skipped_, 0, kMostSkipped);
  archive.reals(missing_sample(), sizes_.inputs);
  guard_.transfer(archive);
}

template <class T>
void Guard<T>::transfer(Archive<T>& archive) {
  Trip trip = trip_;
  transfer_enum(archive, trip, Trip::no_answer);
  raise(trip);
  int doubted = doubted_;
  archive.integer(doubted, 0, UINT16_MAX);
  doubted_ = static_cast<std::uint16_t>(doubted);
  for (int* ticks : {&blind_ticks_, &priming_ticks_, &saturated_ticks_}) {
    archive.integer(*ticks, 0, INT32_MAX);
  }
  archive.flag(pushed_);
  archive.reals(array(start), sizes_.outputs);
}

template <class T>
void Screen<T>::transfer(Archive<T>& archive) {
  archive.integer(ignored_, 0, kPatience);
  archive.integer(wary_, 0, 2 * kMostWariness);
  transfer_enum(archive, first_, Severity::gross);
  archive.reals(offsets_, sizes_.outputs);
}

template void Supervisor<double>::transfer(Archive<double>&);
template void Supervisor<float>::transfer(Archive<float>&);
template void Screen<double>::transfer(Archive<double>&);
template void Screen<float>::transfer(Archive<float>&);

}  // namespace peddpc::detail
