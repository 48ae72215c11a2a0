#include "peddpc/detail/assembly.hpp"

#include "validation.hpp"

namespace peddpc::detail {

template <class T, bool ByRows>
Error Assembly<T, ByRows>::start(const Sizes& sizes, const BasicSettings<T>& settings, void* memory,
                                 Engine<T>*& engine) {
  if (auto error = Validation<T>::settings(sizes, settings)) return error;
  auto* assembly = build<Assembly, T>(memory, sizes);
  engine = &assembly->engine_;
  engine->configure(settings, assembly->factor_);
  return {};
}

template class Assembly<double, false>;
template class Assembly<double, true>;
template class Assembly<float, false>;
template class Assembly<float, true>;

}  // namespace peddpc::detail
