// The command line.
#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "controller.hpp"
#include "ordeals.hpp"

namespace peddpc::fleet {

/// The user's mistake, as against a failure of the controller.
class BadUsage : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// `help_text` says what each means.
struct Options {
  int first = 0;
  int count = 240;
  std::string kind;
  Usage usage;
  bool ramps = false;
  bool from_model = false;
  int guess = 0;
  bool each = false;
  std::string trace;
  int threads = 1;
  /// The most that a figure may be, by the name of its `Headline`.
  std::map<std::string_view, double> gates;
  const Ordeal* ordeal = nullptr;
  double most_failed = 100;
  bool help = false;
};

const char* help_text();

/// Takes the words after the program's name. Throws `BadUsage`.
Options parse_options(const std::vector<std::string>& words);

}  // namespace peddpc::fleet
