// A predictive controller that learns its plant from the inputs and outputs alone, with Eigen's
// vectors and matrices. <peddpc/basic_controller.hpp> documents its calls.
//
//   using Heater = peddpc::Controller<peddpc::Auto<1, 1>>;
//   static Heater controller;  // in .bss; sizeof(Heater) is all the memory that it needs
#pragma once

#if __has_include(<Eigen/Core>)
#include <Eigen/Core>
#elif __has_include(<eigen3/Eigen/Core>)
#include <eigen3/Eigen/Core>
#else
#error \
    "This header needs Eigen (Debian: libeigen3-dev). <peddpc/dynamic_controller.hpp> needs none."
#endif
#if !EIGEN_VERSION_AT_LEAST(3, 4, 0)
#error "This header needs Eigen 3.4 or later."
#endif

#include "peddpc/basic_controller.hpp"

namespace peddpc {
namespace detail {

template <class Scalar, class Shape>
struct EigenArrays {
  template <Extent Rows, Extent Cols>
  using Array =
      Eigen::Matrix<Scalar, size_of(Rows, Shape::kDimensions), size_of(Cols, Shape::kDimensions)>;

  template <Extent Rows, Extent Cols>
  static Array<Rows, Cols> filled(Scalar value) {
    Array<Rows, Cols> array;
    for (int i = 0; i < array.size(); ++i) {
      array.data()[i] = Rows != Cols || i % (array.rows() + 1) == 0 ? value : 0;
    }
    return array;
  }
};

}  // namespace detail

template <class Shape, class Scalar = double>
class Controller
    : public detail::BasicController<Shape, Scalar, detail::EigenArrays<Scalar, Shape>> {};

}  // namespace peddpc
