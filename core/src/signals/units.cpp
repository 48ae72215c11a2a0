#include "peddpc/detail/signals/units.hpp"

#include "signals/arrays.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

/// Calls `visit(own, given)` for each scale and offset.
template <class T>
template <class Visit>
void Units<T>::for_each_value(const BasicSettings<T>& s, const Visit& visit) const {
  int next = 0;
  const auto part = [&](int channels, Span<const T> scale, Span<const T> offset) {
    for (int i = 0; i < channels; ++i, ++next) {
      if (channel(scale, i) > 0) visit(scales_[next], channel(scale, i));
      visit(offsets_[next], sizes_.incremental ? 0 : channel(offset, i));
    }
  };
  part(sizes_.inputs, s.input_scale, s.input_offset);
  part(sizes_.outputs, s.output_scale, s.output_offset);
  part(sizes_.disturbances, s.disturbance_scale, s.disturbance_offset);
}

template <class T>
void Units<T>::configure(const BasicSettings<T>& settings) {
  for_each_value(settings, [](T& own, T given) { own = given; });
  unturn();
}

template <class T>
void Units<T>::unturn() {
  if (!sizes_.incremental) copy(offsets_, sizes_.channels, turned_offsets());
}

template <class T>
void Units<T>::scale_inputs_by(const Region<T>& bounds) {
  for (int i = 0; i < sizes_.inputs; ++i) {
    if (scales_[i] == 0) scales_[i] = (bounds.max()[i] - bounds.min()[i]) / 2;
  }
}

template <class T>
bool Units<T>::matches(const BasicSettings<T>& settings) const {
  bool same = true;
  for_each_value(settings, [&same](T own, T given) { same = same && own == given; });
  return same;
}

template <class T>
void Units<T>::scale(const T* sample, const T* previous, int channels, T* scaled) const {
  const T* zero = origin(previous);
  for (int i = 0; i < channels; ++i) scaled[i] = (sample[i] - zero[i]) / scales_[i];
}

template class Units<double>;
template class Units<float>;

}  // namespace peddpc::detail
