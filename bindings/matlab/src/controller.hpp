// A controller in either precision, whose calls go by the names of the methods in Controller.m.
#pragma once

#include <memory>
#include <string_view>

#include "values.hpp"

namespace peddpc::mex {

class Controller {
 public:
  virtual ~Controller() = default;

  /// Returns null if the call has no result.
  virtual mxArray* call(std::string_view method, Arguments arguments) = 0;
};

std::unique_ptr<Controller> make_controller(const mxArray* keywords);

}  // namespace peddpc::mex
