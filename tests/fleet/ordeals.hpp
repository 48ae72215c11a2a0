// What a product meets in the field, and a working day does not hold.
#pragma once

#include <string_view>
#include <vector>

#include "controller.hpp"
#include "loop.hpp"

namespace peddpc::fleet {

/// `help_text` says what each asks.
struct Ordeal {
  std::string_view name;
  bool (*passes)(const Loop& loop, const Usage& usage);
};

const std::vector<Ordeal>& ordeals();

}  // namespace peddpc::fleet
