// A struct of keywords as the library's dimensions and settings. It follows the library's own
// lists, so that a new setting needs no code here.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "peddpc/settings.hpp"
#include "peddpc/shape.hpp"
#include "values.hpp"

namespace peddpc::mex {

/// The keywords that are fixed for a run.
std::vector<std::string> shape_keywords();

/// Those and the settings.
std::vector<std::string> all_keywords();

/// Returns only dimensions that the library accepts. Their features follow from the settings.
Dimensions read_dimensions(const mxArray* keywords);

bool wants_float(const mxArray* keywords);

/// Settings together with the numbers that they view.
template <class Scalar>
class GivenSettings {
 public:
  GivenSettings(const mxArray* keywords, const Dimensions& dimensions);
  GivenSettings(const GivenSettings&) = delete;
  GivenSettings& operator=(const GivenSettings&) = delete;
  ~GivenSettings() = default;

  [[nodiscard]] const BasicSettings<Scalar>& view() const { return settings_; }

 private:
  BasicSettings<Scalar> settings_;
  std::deque<std::vector<Scalar>> arrays_;
};

}  // namespace peddpc::mex
