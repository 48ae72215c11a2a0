#include "controller.hpp"

#include <cstddef>
#include <cstdint>

#include "common/models.hpp"
#include "keywords.hpp"
#include "peddpc/dynamic_controller.hpp"

namespace peddpc::mex {
namespace {

template <class Scalar>
class ControllerIn final : public Controller {
  using Library = DynamicController<Scalar>;
  using Vector = std::vector<Scalar>;

 public:
  explicit ControllerIn(const mxArray* keywords) : d_(read_dimensions(keywords)) {
    const GivenSettings<Scalar> settings({keywords}, d_);
    memory_.resize(Library::memory_bytes(d_));
    require(library_.configure(d_, settings.view(), memory_.data(), memory_.size()));
  }

  mxArray* call(std::string_view method, Arguments a) override {
    if (method == "step") return step(a);
    if (method == "input") return new_column(library_.input());
    if (method == "predict") return predict();
    if (method == "model") return model(a);
    if (method == "step_response") return step_response(a);
    if (method == "save") return save(read_scalar<Snapshot>(a[0], "kind"));
    if (method == "memory_bytes") return new_scalar(memory_.size());
    if (method == "snapshot_bytes")
      return new_scalar(Library::snapshot_bytes(d_, read_scalar<Snapshot>(a[0], "kind")));
    require(change(method, a));
    return nullptr;
  }

 private:
  Error change(std::string_view method, Arguments a) {
    if (method == "set_setpoint") {
      return library_.set_setpoint(read_point(a[0], "input", d_.inputs),
                                   read_point(a[1], "output", d_.outputs));
    }
    if (method == "set_reference") {
      return library_.set_reference(read_ticks(a[0], "inputs", d_.inputs).view(),
                                    read_ticks(a[1], "outputs", d_.outputs).view());
    }
    if (method == "set_input_bounds") {
      return library_.set_input_bounds(read_vector<Scalar>(a[0], "input_min"),
                                       read_vector<Scalar>(a[1], "input_max"));
    }
    if (method == "set_output_bounds") {
      return library_.set_output_bounds(read_vector<Scalar>(a[0], "output_min"),
                                        read_vector<Scalar>(a[1], "output_max"));
    }
    if (method == "skip") {
      return library_.skip(read_sample(a[0], "applied_input", d_.inputs),
                           read_scalar<int>(a[1], "ticks"));
    }
    if (method == "load") {
      return library_.load(read_ticks(a[0], "inputs", d_.inputs).view(),
                           read_ticks(a[1], "measured", d_.outputs + d_.disturbances).view(),
                           read_scalar<Recorded>(a[2], "when"));
    }
    if (method == "start_from") {
      return library_.start_from(bindings::models_from(read_matrix<Scalar>(a[0], "model").values,
                                                       read_scalar<int>(a[1], "stride")));
    }
    if (method == "set_learning") return library_.set_learning(read_scalar<bool>(a[0], "on"));
    if (method == "set_manual") return library_.set_manual(read_scalar<bool>(a[0], "on"));
    if (method == "reset_trip") return library_.reset_trip();
    if (method == "retune") return library_.retune(GivenSettings<Scalar>({a[0]}, d_).view());
    if (method == "restore") return restore(a[0], read_scalar<Recorded>(a[1], "when"));
    return {"call", "the call is not one of a controller's"};
  }

  mxArray* step(Arguments a) {
    const auto step = library_.step(read_sample(a[0], "applied_input", d_.inputs),
                                    read_sample(a[1], "measured", d_.outputs + d_.disturbances));
    mxArray* report = new_struct();
    add_field(report, "input", new_column(step.input));
    detail::for_each_report_field(
        [&](const char* name, auto field) { add_field(report, name, new_scalar(field)); }, step);
    add_field(report, "plane_normal", new_column(step.plane_normal));
    add_field(report, "advice", mxCreateString(advice(step)));
    return report;
  }

  mxArray* predict() {
    Matrix<Scalar> u{d_.inputs, d_.horizon, Vector(d_.inputs * d_.horizon)};
    Matrix<Scalar> y{d_.outputs, d_.horizon, Vector(d_.outputs * d_.horizon)};
    require(library_.predict({u.values.data(), u.rows, u.cols}, {y.values.data(), y.rows, y.cols}));
    mxArray* plan = new_struct();
    add_field(plan, "inputs", new_matrix(u.transposed()));
    add_field(plan, "outputs", new_matrix(y.transposed()));
    return plan;
  }

  /// One path's fields, and the strides that show its response.
  mxArray* model(Arguments a) {
    typename Library::Model found;
    require(
        library_.model(read_scalar<int>(a[0], "output"), read_scalar<int>(a[1], "input"), found));
    mxArray* path = new_struct();
    detail::for_each_model_field(
        [&](const char* name, auto field) { add_field(path, name, new_scalar(field)); }, found);
    add_field(path, "strides", new_scalar(detail::strides_to_show(found)));
    return path;
  }

  mxArray* step_response(Arguments a) {
    Vector values(read_scalar<std::uint16_t>(a[2], "strides"));
    require(library_.step_response(read_scalar<int>(a[0], "output"),
                                   read_scalar<int>(a[1], "input"), values));
    return new_column<Scalar>(values);
  }

  mxArray* save(Snapshot kind) {
    const std::size_t bytes = Library::snapshot_bytes(d_, kind);
    mxArray* snapshot = mxCreateNumericMatrix(static_cast<mwSize>(bytes), 1, mxUINT8_CLASS, mxREAL);
    require(library_.save(mxGetData(snapshot), bytes, kind));
    return snapshot;
  }

  Error restore(const mxArray* snapshot, Recorded when) {
    if (!mxIsUint8(snapshot) || mxIsComplex(snapshot) || mxIsEmpty(snapshot))
      return {"snapshot", "snapshot must be a uint8 vector, as save returns it"};
    return library_.restore(mxGetData(snapshot), mxGetNumberOfElements(snapshot), when);
  }

  static Vector read_sample(const mxArray* array, const std::string& name, int channels) {
    Vector sample = read_vector<Scalar>(array, name);
    bindings::require_channels(name, channels, static_cast<int>(sample.size()));
    return sample;
  }

  /// One number stands for all channels.
  static Vector read_point(const mxArray* array, const char* name, int channels) {
    const Vector point = read_vector<Scalar>(array, name);
    return point.size() == 1 ? Vector(channels, point.front()) : point;
  }

  /// From a row a tick to the library's column a tick. One channel may also be given as a row.
  static Matrix<Scalar> read_ticks(const mxArray* array, const std::string& name, int channels) {
    Matrix<Scalar> ticks = read_matrix<Scalar>(array, name);
    if (ticks.values.empty() || (channels == 1 && ticks.rows == 1)) return ticks;
    if (ticks.cols == channels) return ticks.transposed();
    throw Refusal(name + " needs a row for each tick and " + std::to_string(channels) +
                  " columns, not " + std::to_string(ticks.cols));
  }

  Dimensions d_;
  std::vector<std::byte> memory_;
  Library library_;
};

}  // namespace

std::unique_ptr<Controller> make_controller(const mxArray* keywords) {
  if (wants_float(keywords)) return std::make_unique<ControllerIn<float>>(keywords);
  return std::make_unique<ControllerIn<double>>(keywords);
}

}  // namespace peddpc::mex
