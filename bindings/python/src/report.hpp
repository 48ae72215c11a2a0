// A step's input and report, as the attributes of a Python object.
#pragma once

#include <cstdint>
#include <cstring>
#include <optional>
#include <utility>
#include <vector>

#include "arrays.hpp"
#include "peddpc/step.hpp"
#include "scalars.hpp"

namespace peddpc::python {

class ReportWriter {
 public:
  template <class Scalar>
  void write(const BasicStep<Scalar, Span<const Scalar>>& step, PyObject* target) {
    // Arrays first: making one can run any Python code, which may step again.
    const Object input = new_vector(step.input);
    const Object normal = new_vector(step.plane_normal);
    if (fields_.empty()) start(step);

    auto field = fields_.begin();
    detail::for_each_report_field(
        [&](const char* /*name*/, auto value) {
          std::uint64_t bits = 0;
          std::memcpy(&bits, &value, sizeof value);
          if (field->bits != bits) set(last_, field->name, new_scalar(value));
          field++->bits = bits;
        },
        step);
    const Object attributes(PyDict_Copy(last_.get()));
    set(attributes, input_name_, input);
    set(attributes, normal_name_, normal);
    succeed(PyObject_GenericSetDict(target, attributes.get(), nullptr));
  }

 private:
  struct Field {
    Object name;
    std::optional<std::uint64_t> bits;  ///< Of its value in `last_`.
  };

  static void set(const Object& dictionary, const Object& name, const Object& value) {
    succeed(PyDict_SetItem(dictionary.get(), name.get(), value.get()));
  }

  /// Fixes the order of the attributes.
  template <class Report>
  void start(const Report& report) {
    std::vector<Field> fields;
    set(last_, input_name_, none());
    detail::for_each_report_field(
        [&](const char* name, auto /*value*/) {
          fields.push_back({Object(PyUnicode_InternFromString(name)), {}});
          set(last_, fields.back().name, none());
        },
        report);
    set(last_, normal_name_, none());
    fields_ = std::move(fields);
  }

  /// The last report. Most fields stay as they are, and to copy it costs less than to set them all.
  Object last_{PyDict_New()};
  Object input_name_{PyUnicode_InternFromString("input")};
  Object normal_name_{PyUnicode_InternFromString("plane_normal")};
  std::vector<Field> fields_;
};

}  // namespace peddpc::python
