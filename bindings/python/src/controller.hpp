// `DynamicController` as a Python type, with memory of its own.
#pragma once

#include "python.hpp"

namespace peddpc::python {

/// The name must be static.
template <class Scalar>
Object controller_type(const char* name);

}  // namespace peddpc::python
