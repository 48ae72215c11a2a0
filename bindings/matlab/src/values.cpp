#include "values.hpp"

#include <array>
#include <cstdint>

namespace peddpc::mex {
namespace {

template <class Stored, class Scalar>
void convert(const mxArray* array, std::vector<Scalar>& values) {
  const auto* stored = static_cast<const Stored*>(mxGetData(array));
  for (Scalar& value : values) value = static_cast<Scalar>(*stored++);
}

}  // namespace

template <class Scalar>
Matrix<Scalar> read_matrix(const mxArray* array, const std::string& name) {
  constexpr std::size_t kMaxNumbers = 300'000'000;
  if ((!mxIsNumeric(array) && !mxIsLogical(array)) || mxIsComplex(array))
    throw Refusal(name + " must be real numbers");
  if (mxIsSparse(array)) throw Refusal(name + " must not be sparse; pass it through full()");
  if (mxGetNumberOfDimensions(array) > 2) throw Refusal(name + " must have at most two dimensions");
  if (mxIsEmpty(array)) return {};
  const std::size_t count = mxGetNumberOfElements(array);
  if (count > kMaxNumbers) throw Refusal(name + " must have at most 300,000,000 numbers");

  Matrix<Scalar> matrix{static_cast<int>(mxGetM(array)), static_cast<int>(mxGetN(array)),
                        std::vector<Scalar>(count)};
  switch (mxGetClassID(array)) {
    case mxDOUBLE_CLASS: convert<double>(array, matrix.values); break;
    case mxSINGLE_CLASS: convert<float>(array, matrix.values); break;
    case mxLOGICAL_CLASS: convert<mxLogical>(array, matrix.values); break;
    case mxINT8_CLASS: convert<std::int8_t>(array, matrix.values); break;
    case mxUINT8_CLASS: convert<std::uint8_t>(array, matrix.values); break;
    case mxINT16_CLASS: convert<std::int16_t>(array, matrix.values); break;
    case mxUINT16_CLASS: convert<std::uint16_t>(array, matrix.values); break;
    case mxINT32_CLASS: convert<std::int32_t>(array, matrix.values); break;
    case mxUINT32_CLASS: convert<std::uint32_t>(array, matrix.values); break;
    case mxINT64_CLASS: convert<std::int64_t>(array, matrix.values); break;
    case mxUINT64_CLASS: convert<std::uint64_t>(array, matrix.values); break;
    default: throw Refusal(name + " must be real numbers");
  }
  return matrix;
}

template Matrix<double> read_matrix(const mxArray*, const std::string&);
template Matrix<float> read_matrix(const mxArray*, const std::string&);

std::string read_text(const mxArray* array, const std::string& name) {
  std::array<char, 128> text{};
  if (!mxIsChar(array) || mxGetM(array) != 1 || mxGetNumberOfElements(array) >= text.size() ||
      mxGetString(array, text.data(), text.size()) != 0) {
    throw Refusal(name + " must be a word in quotes");
  }
  return text.data();
}

mxArray* new_struct() {
  return mxCreateStructMatrix(1, 1, 0, nullptr);
}

void add_field(mxArray* structure, const char* name, mxArray* value) {
  mxSetFieldByNumber(structure, 0, mxAddField(structure, name), value);
}

}  // namespace peddpc::mex
