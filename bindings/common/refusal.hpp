// How a binding refuses bad input. Each turns the exception into its language's own error.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "peddpc/error.hpp"
#include "peddpc/settings.hpp"

namespace peddpc::bindings {

using Refusal = std::invalid_argument;

inline void require(Error error) {
  if (error) throw Refusal(error.message());
}

/// The library refuses the other method's settings too, but cannot see one that has its default.
inline void require_own(Method method, const char* name) {
  if (detail::belongs_to(method, name)) return;
  throw Refusal(std::string(name) + " is for the " +
                (method == Method::window ? "auto" : "window") + " method");
}

inline void require_channels(std::string_view name, int channels, int given) {
  if (given == channels) return;
  throw Refusal(std::string(name) + " needs a number for each channel, which makes " +
                std::to_string(channels) + ", not " + std::to_string(given));
}

}  // namespace peddpc::bindings
