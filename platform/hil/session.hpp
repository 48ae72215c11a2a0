// One controller on the target, and the requests that call it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <type_traits>

#include "hil/frame.hpp"
#include "peddpc/dynamic_controller.hpp"

namespace peddpc::hil {

/// `Meter::measure(call)` makes the call and returns its `Cost`.
template <class Scalar, class Meter>
class Session {
 public:
  explicit Session(Span<std::byte> pool) : pool_(pool) {}

  /// Returns false, and calls nothing, if the request is malformed.
  bool execute(const Frame& request, Writer& reply) {
    // Reads the arguments into copies of `arguments`, makes the call, and writes its result.
    const auto serve = [&](auto call, auto... arguments) {
      Reader<Scalar> read(request.payload, arrays_);
      read(arguments...);
      if (!read.complete()) return false;
      std::invoke_result_t<decltype(call), Controller&, decltype(arguments)...> result{};
      const Cost cost =
          Meter::measure([&] { result = std::invoke(call, controller_, arguments...); });
      reply(result, cost);
      return true;
    };
    const auto memory_bytes = [](Controller&, const Dimensions& dimensions) {
      return std::uint64_t{Controller::memory_bytes(dimensions)};
    };
    const auto configure = [&](Controller& controller, const auto&... arguments) {
      return controller.configure(arguments..., pool_.data(), pool_.size());
    };
    const auto set_setpoint = [](Controller& controller, Values input, Values output) {
      return controller.set_setpoint(input, output);
    };
    const auto set_reference = [](Controller& controller, int m, Values inputs, int p,
                                  Values outputs) {
      return controller.set_reference(matrix(m, inputs), matrix(p, outputs));
    };
    const auto load = [](Controller& controller, int m, Values inputs, int p, Values measured) {
      return controller.load(matrix(m, inputs), matrix(p, measured));
    };
    const auto start_from = [](Controller& controller, Values numbers) {
      return controller.start_from(
          detail::ModelList<Scalar>{numbers.data(), numbers.size() / kPathNumbers, read_path});
    };

    switch (request.kind) {
      case Kind::memory_bytes: return serve(memory_bytes, Dimensions());
      case Kind::configure: return serve(configure, Dimensions(), Settings());
      case Kind::set_setpoint: return serve(set_setpoint, Values(), Values());
      case Kind::input: return serve(&Controller::input);
      case Kind::step: return serve(&Controller::step, Values(), Values());
      case Kind::set_reference:
        return serve(set_reference, std::uint8_t{}, Values(), std::uint8_t{}, Values());
      case Kind::retune: return serve(&Controller::retune, Settings());
      case Kind::set_input_bounds: return serve(&Controller::set_input_bounds, Values(), Values());
      case Kind::set_output_bounds:
        return serve(&Controller::set_output_bounds, Values(), Values());
      case Kind::set_learning: return serve(&Controller::set_learning, false);
      case Kind::set_manual: return serve(&Controller::set_manual, false);
      case Kind::reset_trip: return serve(&Controller::reset_trip);
      case Kind::load: return serve(load, std::uint8_t{}, Values(), std::uint8_t{}, Values());
      case Kind::start_from: return serve(start_from, Values());
      default: return false;
    }
  }

 private:
  using Controller = DynamicController<Scalar>;
  using Settings = typename Controller::Settings;
  using Values = typename Controller::Values;

  static MatrixSpan<const Scalar> matrix(int rows, Values columns) {
    return {columns.data(), rows, rows > 0 ? columns.size() / rows : 0};
  }

  static BasicModel<Scalar> read_path(const void* numbers, int index) {
    const Scalar* next = static_cast<const Scalar*>(numbers) + index * kPathNumbers;
    BasicModel<Scalar> path;
    detail::for_each_model_number([&](const char*, Scalar& field) { field = *next++; }, path);
    if (*next != 0) path.fit = Fit::lags;
    return path;
  }

  Span<std::byte> pool_;
  Controller controller_;
  std::array<Scalar, kMaxPayload / sizeof(Scalar)> arrays_{};
};

}  // namespace peddpc::hil
