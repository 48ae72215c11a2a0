// Settings together with the numbers that they view.
#pragma once

#include <deque>
#include <type_traits>
#include <vector>

#include "common/keywords.hpp"
#include "common/refusal.hpp"

namespace peddpc::bindings {

/// `Keywords` reads a language's own values by name, with `has`, `array<Scalar>` and
/// `scalar<Value>`. What is not given stays the library's own default, the very same span.
template <class Scalar, class Keywords>
class GivenSettings {
 public:
  GivenSettings(const Keywords& keywords, const Dimensions& dimensions);
  GivenSettings(const GivenSettings&) = delete;
  GivenSettings& operator=(const GivenSettings&) = delete;
  ~GivenSettings() = default;

  [[nodiscard]] const BasicSettings<Scalar>& view() const { return settings_; }

 private:
  BasicSettings<Scalar> settings_;
  std::deque<std::vector<Scalar>> arrays_;
};

template <class Scalar, class Keywords>
GivenSettings<Scalar, Keywords>::GivenSettings(const Keywords& keywords,
                                               const Dimensions& dimensions) {
  const auto read = [&](const char* name, auto& field, [[maybe_unused]] auto layout) {
    if (!keywords.has(name)) return;
    require_own(dimensions.method, name);
    if constexpr (kIsArray<decltype(layout)>) {
      arrays_.push_back(keywords.template array<Scalar>(name, layout, dimensions));
      field = arrays_.back();
    } else {
      field = keywords.template scalar<std::decay_t<decltype(field)>>(name);
    }
  };
  detail::for_each_setting(read, settings_, kLayout);
}

}  // namespace peddpc::bindings
