// Views of numbers that someone else owns. They carry Eigen objects, standard containers and raw
// arrays into the compiled library, which therefore shares no inline Eigen code with a user's
// program and does not depend on that program's compiler flags.
#pragma once

#include <cstddef>
#include <iterator>
#include <type_traits>

namespace peddpc {
namespace detail {

/// False for Eigen expressions with gaps, such as a row of a column-major matrix, and for a
/// row-major matrix, which would be read transposed.
template <class Container, class = void>
inline constexpr bool kContiguous = true;

template <class Dense>
inline constexpr bool kContiguous<Dense, std::void_t<typename Dense::PlainObject>> =
    Dense::InnerStrideAtCompileTime == 1 &&
    (Dense::IsVectorAtCompileTime != 0 ||
     (!Dense::IsRowMajor && std::is_same_v<Dense, typename Dense::PlainObject>));

template <class Container, class T>
using IfHolds =
    std::enable_if_t<std::is_convertible_v<decltype(std::data(std::declval<Container&>())), T*>>;

template <class T>
using IfInt = std::enable_if_t<std::is_same_v<T, int>>;

}  // namespace detail

/// Consecutive numbers: an Eigen vector, a std::vector or an array, or a pointer and a size.
template <class T>
class Span {
 public:
  constexpr Span() = default;
  constexpr Span(T* data, int size) : data_(data), size_(size) {}
  /// `{0, 0}` would be a null pointer and a size, not two numbers: give the values a name first.
  template <class Zero, class = detail::IfInt<Zero>>
  Span(Zero, int) = delete;

  template <class Container, class = detail::IfHolds<Container, T>,
            class = std::enable_if_t<!std::is_same_v<std::decay_t<Container>, Span>>>
  constexpr Span(Container&& values)
      : Span(std::data(values), static_cast<int>(std::size(values))) {
    static_assert(detail::kContiguous<std::decay_t<Container>>,
                  "these numbers are not consecutive in memory, column by column: copy them into a "
                  "vector or a column-major matrix first");
  }

  /// A stored view of a temporary would dangle: give the values a name first.
  template <class Container, class = detail::IfHolds<Container, T>,
            class = std::enable_if_t<!std::is_reference_v<Container> &&
                                     !std::is_same_v<std::decay_t<Container>, Span>>>
  Span& operator=(Container&&) = delete;

  [[nodiscard]] constexpr T* data() const { return data_; }
  [[nodiscard]] constexpr int size() const { return size_; }
  [[nodiscard]] constexpr T* begin() const { return data_; }
  [[nodiscard]] constexpr T* end() const { return data_ + size_; }
  constexpr T& operator[](int i) const { return data_[i]; }

 private:
  T* data_ = nullptr;
  int size_ = 0;
};

/// A column-major matrix: an Eigen matrix, map or block, or a pointer and two sizes.
template <class T>
class MatrixSpan {
 public:
  constexpr MatrixSpan() = default;
  constexpr MatrixSpan(T* data, int rows, int cols)
      : data_(data), rows_(rows), cols_(cols), stride_(rows) {}
  /// `{0, 0, 0}` would be a null pointer and two sizes, not three numbers.
  template <class Zero, class = detail::IfInt<Zero>>
  MatrixSpan(Zero, int, int) = delete;

  template <class Dense, class = detail::IfHolds<Dense, T>,
            class Plain = typename std::decay_t<Dense>::PlainObject>
  constexpr MatrixSpan(Dense&& matrix)
      : data_(matrix.data()),
        rows_(static_cast<int>(matrix.rows())),
        cols_(static_cast<int>(matrix.cols())),
        stride_(static_cast<int>(matrix.colStride())) {
    static_assert(Plain::RowsAtCompileTime == 1 ||
                      (!Plain::IsRowMajor && std::decay_t<Dense>::InnerStrideAtCompileTime == 1),
                  "the matrix must be column-major, which is Eigen's default");
  }

  /// A stored view of a temporary would dangle: give the matrix a name first.
  template <class Dense, class = typename Dense::PlainObject>
  MatrixSpan& operator=(Dense&&) = delete;

  [[nodiscard]] constexpr int rows() const { return rows_; }
  [[nodiscard]] constexpr int cols() const { return cols_; }
  /// The distance from one column to the next.
  [[nodiscard]] constexpr int stride() const { return stride_; }
  [[nodiscard]] constexpr Span<T> col(int j) const {
    return {data_ + static_cast<std::ptrdiff_t>(j) * stride_, rows_};
  }

 private:
  T* data_ = nullptr;
  int rows_ = 0;
  int cols_ = 0;
  int stride_ = 0;
};

}  // namespace peddpc
