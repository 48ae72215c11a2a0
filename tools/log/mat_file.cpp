#include "log/mat_file.hpp"

#include <fmt/format.h>
#include <matio.h>

#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <memory>

#include "io/child_process.hpp"
#include "io/input_error.hpp"
#include "log/log.hpp"

namespace peddpc::tools {
namespace {

constexpr const char* kDamagedMat = "is a damaged or incomplete MATLAB file; save or copy it again";

/// Unpacks one variable only to measure it and to test its checksum, which matio does not.
std::size_t unpacked_size(std::string_view packed, std::size_t most, const std::string& path) {
  z_stream stream{};
  stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
  stream.avail_in = static_cast<uInt>(packed.size());
  std::array<Bytef, 65536> scrap;
  int status = inflateInit2_(&stream, MAX_WBITS, ZLIB_VERSION, sizeof stream);
  while (status == Z_OK && stream.total_out <= most) {
    stream.next_out = scrap.data();
    stream.avail_out = scrap.size();
    status = inflate(&stream, Z_NO_FLUSH);
  }
  const std::size_t size = stream.total_out;
  inflateEnd(&stream);
  if (size <= most && status != Z_STREAM_END) throw InputError(path, kDamagedMat);
  return size;
}

/// Versions 5 to 7 are a header, and then a type, a length and the bytes of each variable. Matio
/// would fill in a variable that is cut short. Returns the size of the file when unpacked.
std::size_t check_variables(std::string_view bytes, const std::string& path) {
  constexpr std::size_t kHeader = 128;
  if (!bytes.starts_with("MATLAB 5")) return bytes.size();
  if (bytes.size() < kHeader) throw InputError(path, kDamagedMat);
  const bool big_endian = bytes[kHeader - 2] == 'M';
  const auto word = [&](std::size_t at) {
    std::size_t value = 0;
    for (std::size_t i = 0; i < 4; ++i) {
      value = value << 8U | static_cast<unsigned char>(bytes[at + (big_endian ? i : 3 - i)]);
    }
    return value;
  };
  std::size_t unpacked = 0;
  for (std::size_t at = kHeader; at + 8 <= bytes.size(); at += 8 + word(at + 4)) {
    const std::string_view content = bytes.substr(at + 8, word(at + 4));
    if (content.size() < word(at + 4)) throw InputError(path, kDamagedMat);
    unpacked += word(at) == MAT_T_COMPRESSED ? unpacked_size(content, kMaxLogBytes - unpacked, path)
                                             : content.size();
    if (unpacked <= kMaxLogBytes) continue;
    throw InputError(path, fmt::format("is over the limit of {} MB when unpacked; save only the "
                                       "variables that are needed",
                                       kMaxLogBytes / kMegabyte));
  }
  return unpacked;
}

/// In proportion to the content, so that a small damaged file fails soon. A byte may stand for a
/// double, of which there are some copies. Only HDF5 knows how much version 7.3 unpacks to.
ChildLimits limits_for(std::string_view bytes, std::size_t unpacked) {
  constexpr std::size_t kMostMemory = 6 * kMaxLogBytes;
  // Deflate packs by 1,032 to 1 at best.
  if (bytes.starts_with("MATLAB 7")) unpacked = std::min(1032 * bytes.size(), kMaxLogBytes);
  return {std::min(100 * kMegabyte + 64 * unpacked, kMostMemory),
          static_cast<int>(2 + unpacked / (4 * kMegabyte))};
}

/// A variable, or a field or a cell of one.
struct MatPart {
  std::string name;
  matvar_t* variable;
};

/// Stops counting just past the limit.
std::size_t element_count(const matvar_t& variable) {
  if (variable.dims == nullptr) return 0;
  std::size_t elements = 1;
  for (int i = 0; i < variable.rank; ++i) {
    elements =
        std::min(elements * std::min(variable.dims[i], kMaxMatNumbers + 1), kMaxMatNumbers + 1);
  }
  return elements;
}

/// Adds the fields or the cells of a part, if it has any.
void add_members(const MatPart& part, std::vector<MatPart>& parts) {
  matvar_t* const whole = part.variable;
  const std::size_t elements = element_count(*whole);
  for (std::size_t i = 0; i < std::min<std::size_t>(elements, 1000); ++i) {
    if (whole->class_type == MAT_C_CELL) {
      parts.push_back(
          {fmt::format("{}{{{}}}", part.name, i + 1), Mat_VarGetCell(whole, static_cast<int>(i))});
      continue;
    }
    const std::string name = elements > 1 ? fmt::format("{}({})", part.name, i + 1) : part.name;
    char* const* const fields = Mat_VarGetStructFieldnames(whole);
    for (unsigned j = 0; fields != nullptr && j < Mat_VarGetNumberOfFields(whole); ++j) {
      parts.push_back({name + '.' + fields[j], Mat_VarGetStructFieldByIndex(whole, j, i)});
    }
  }
}

/// All that is not itself a structure or a cell array.
std::vector<MatPart> leaves_of(matvar_t* variable) {
  std::vector<MatPart> leaves;
  std::vector<MatPart> parts = {{variable->name, variable}};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const MatPart part = parts[i];
    if (part.variable == nullptr) continue;
    if (part.variable->class_type == MAT_C_STRUCT || part.variable->class_type == MAT_C_CELL) {
      add_members(part, parts);
    } else {
      leaves.push_back(part);
    }
  }
  return leaves;
}

template <class Number>
Vector widened(const matvar_t& variable) {
  const std::size_t size = element_count(variable);
  if (variable.data == nullptr || variable.nbytes < size * sizeof(Number)) return {};
  const auto* const numbers = static_cast<const Number*>(variable.data);
  return Vector(numbers, numbers + size);
}

Vector real_values(const matvar_t& variable) {
  if (variable.isComplex != 0) return {};
  switch (variable.class_type) {
    case MAT_C_DOUBLE: return widened<double>(variable);
    case MAT_C_SINGLE: return widened<float>(variable);
    case MAT_C_INT8: return widened<std::int8_t>(variable);
    case MAT_C_UINT8: return widened<std::uint8_t>(variable);
    case MAT_C_INT16: return widened<std::int16_t>(variable);
    case MAT_C_UINT16: return widened<std::uint16_t>(variable);
    case MAT_C_INT32: return widened<std::int32_t>(variable);
    case MAT_C_UINT32: return widened<std::uint32_t>(variable);
    case MAT_C_INT64: return widened<std::int64_t>(variable);
    case MAT_C_UINT64: return widened<std::uint64_t>(variable);
    default: return {};
  }
}

/// Dimensions of 1 do not count, since Simulink saves a signal as 1 × 1 × N.
MatArray array_of(const MatPart& part) {
  std::vector<std::size_t> sizes(part.variable->dims, part.variable->dims + part.variable->rank);
  std::erase(sizes, 1);
  if (sizes.size() > 2) return {part.name, 0, {}};
  return {part.name, sizes.empty() ? 1 : sizes.front(), real_values(*part.variable)};
}

/// Matio cannot read the name of a class as Python's h5py pads it. HDF5 converts any kind of
/// number.
void assume_doubles(matvar_t& variable) {
  if (variable.class_type != MAT_C_EMPTY) return;
  variable.class_type = MAT_C_DOUBLE;
  variable.data_type = MAT_T_DOUBLE;
}

// The child's answer is a run of records: this head, a name, and the values.
struct MatRecord {
  std::size_t name_size;
  std::size_t rows;
  std::size_t values;  ///< Over the limit if the file is.
};

void append_record(std::string& answer, const MatArray& array) {
  const MatRecord record{array.name.size(), array.rows, array.values.size()};
  answer.append(reinterpret_cast<const char*>(&record), sizeof record).append(array.name);
  if (array.values.empty()) return;
  answer.append(reinterpret_cast<const char*>(array.values.data()), sizeof(double) * record.values);
}

/// Returns false if the file is damaged.
bool append_variable(std::string& answer, mat_t& file, matvar_t& variable) {
  if (Mat_GetVersion(&file) == MAT_FT_MAT73) assume_doubles(variable);
  const matio_classes kind = variable.class_type;
  const bool numeric = kind >= MAT_C_DOUBLE && kind <= MAT_C_UINT64;
  if ((numeric || kind == MAT_C_CELL || kind == MAT_C_STRUCT) && element_count(variable) > 0 &&
      Mat_VarReadDataAll(&file, &variable) != 0) {
    // A structure may only hold a field of a kind that matio does not know.
    append_record(answer, {variable.name, 0, {}});
    return !numeric;
  }
  for (const MatPart& leaf : leaves_of(&variable)) {
    const matio_classes type = leaf.variable->class_type;
    if (type == MAT_C_OPAQUE || type == MAT_C_OBJECT) {
      append_record(answer, {leaf.name, 0, {}});
    } else if (type != MAT_C_CHAR && element_count(*leaf.variable) > 0) {
      append_record(answer, array_of(leaf));
    }
  }
  return true;
}

/// Runs in the child. Returns nothing if matio finds fault with the file.
std::optional<std::string> records_in(const std::string& path) {
  using Variable = std::unique_ptr<matvar_t, decltype(&Mat_VarFree)>;
  const std::unique_ptr<mat_t, decltype(&Mat_Close)> file(Mat_Open(path.c_str(), MAT_ACC_RDONLY),
                                                          Mat_Close);
  if (!file) return {};
  // Reading a variable's data moves the place in the file, so all are listed first.
  std::vector<Variable> variables;
  while (matvar_t* const next = Mat_VarReadNextInfo(file.get()))
    variables.emplace_back(next, Mat_VarFree);
  std::string answer;
  std::size_t numbers = 0;
  for (Variable& variable : variables) {
    // Matio does not find the name of an object. What MATLAB keeps for itself has none.
    if (variable->class_type == MAT_C_OPAQUE) {
      append_record(answer, {"an object", 0, {}});
      continue;
    }
    if (variable->name == nullptr || *variable->name == '\0') continue;
    for (const MatPart& leaf : leaves_of(variable.get())) {
      if (leaf.variable->class_type != MAT_C_SPARSE) numbers += element_count(*leaf.variable);
    }
    if (numbers > kMaxMatNumbers) {
      const MatRecord refusal{0, 0, numbers};
      return std::string(reinterpret_cast<const char*>(&refusal), sizeof refusal);
    }
    if (!append_variable(answer, *file, *variable)) return {};
    variable.reset();
  }
  return answer;
}

std::vector<MatArray> arrays_in(std::string_view answer, const std::string& path) {
  std::vector<MatArray> arrays;
  for (MatRecord record{}; answer.size() >= sizeof record;) {
    std::memcpy(&record, answer.data(), sizeof record);
    answer.remove_prefix(sizeof record);
    if (record.values > kMaxMatNumbers) {
      throw InputError(path, fmt::format("is over the limit of {} numbers; save only the variables "
                                         "that are needed",
                                         kMaxMatNumbers));
    }
    const std::size_t bytes = sizeof(double) * record.values;
    if (record.name_size > answer.size() || bytes > answer.size() - record.name_size ||
        (record.values > 0 && (record.rows == 0 || record.values % record.rows != 0))) {
      throw InputError(path, kDamagedMat);
    }
    arrays.push_back(
        {std::string(answer.substr(0, record.name_size)), record.rows, Vector(record.values)});
    if (bytes > 0)
      std::memcpy(arrays.back().values.data(), answer.data() + record.name_size, bytes);
    answer.remove_prefix(record.name_size + bytes);
  }
  return arrays;
}

}  // namespace

std::vector<MatArray> read_mat_file(std::string_view bytes, const std::string& path) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) {
    throw InputError(path, "is a MATLAB file, which cannot be read from a pipe; save it first");
  }
  const ChildLimits limits = limits_for(bytes, check_variables(bytes, path));
  // Matio and HDF5 trust the sizes that a file declares, and a damaged one can crash them.
  const auto answer = run_in_child([&] { return records_in(path); }, limits);
  if (!answer) throw InputError(path, kDamagedMat);
  return arrays_in(*answer, path);
}

}  // namespace peddpc::tools
