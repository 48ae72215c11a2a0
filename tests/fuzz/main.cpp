// libFuzzer's entry. The environment variable PARSER chooses the harness.
#include <map>
#include <string>

#include "harnesses.hpp"
#include "io/input_error.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace fuzz = peddpc::fuzz;
  static const std::map<std::string, void (*)(fuzz::Input)> harnesses = {
      {"log", fuzz::log},   {"labels", fuzz::labels},     {"series", fuzz::series},
      {"xlsx", fuzz::xlsx}, {"mat", fuzz::mat},           {"scenario", fuzz::scenario},
      {"qp", fuzz::qp},     {"snapshot", fuzz::snapshot}, {"link", fuzz::link}};
  const char* const parser = std::getenv("PARSER");
  fuzz::expect(parser != nullptr);
  try {
    harnesses.at(parser)({data, size});
  } catch (const peddpc::tools::InputError&) {
    // The one right way to refuse. Any other exception is a finding.
  }
  return 0;
}
