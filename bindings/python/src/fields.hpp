// The library's dimensions and settings as Python dictionaries. Everything here follows the
// library's own lists, and names no field.
#pragma once

#include <deque>
#include <vector>

#include "peddpc/settings.hpp"
#include "peddpc/shape.hpp"
#include "python.hpp"

namespace peddpc::python {

/// Each dimension's default, by name.
Object describe_dimensions();

/// Each setting's default, by name. An array has None.
Object describe_settings();

/// The names of the arrays that have a row for each of these.
Object arrays_over(detail::Extent rows);

/// Returns only dimensions that the library accepts.
Dimensions read_dimensions(PyObject* given);

/// Settings together with the numbers that they view. What is not given stays the library's own
/// default, the very same span.
template <class Scalar>
class GivenSettings {
 public:
  GivenSettings(PyObject* given, const Dimensions& dimensions);
  GivenSettings(const GivenSettings&) = delete;
  GivenSettings& operator=(const GivenSettings&) = delete;
  ~GivenSettings() = default;

  [[nodiscard]] const BasicSettings<Scalar>& view() const { return settings_; }

 private:
  BasicSettings<Scalar> settings_;
  std::deque<std::vector<Scalar>> arrays_;
};

}  // namespace peddpc::python
