#include "peddpc/detail/api/assembly.hpp"

#include "api/validation.hpp"

namespace peddpc::detail {

template <class T, bool ByRows>
Error WindowAssembly<T, ByRows>::start(const WindowSizes& sizes, const BasicSettings<T>& settings,
                                       void* memory, OwnFront& front) {
  if (auto error = Validation<T>::settings(sizes, settings)) return error;
  auto* assembly = build<WindowAssembly, T>(memory, sizes);
  front.engine = &assembly->engine_;
  front.engine->method.attach(assembly->factor_);
  front.engine->configure(settings);
  return {};
}

template <class T>
Error AutoAssembly<T>::start(const AutoSizes& sizes, const BasicSettings<T>& settings, void* memory,
                             OwnFront& front) {
  if (auto error = Validation<T>::settings(sizes, settings)) return error;
  front.engine = build<AutoAssembly, T>(memory, sizes);
  front.engine->configure(settings);
  return {};
}

template struct AutoAssembly<double>;
template struct AutoAssembly<float>;
template class WindowAssembly<double, false>;
template class WindowAssembly<double, true>;
template class WindowAssembly<float, false>;
template class WindowAssembly<float, true>;

}  // namespace peddpc::detail
