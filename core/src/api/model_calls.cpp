// The front's calls on a model, which only the auto method has.
#include "api/validation.hpp"
#include "peddpc/detail/api/front.hpp"
#include "peddpc/detail/auto/method.hpp"

namespace peddpc::detail {
namespace {

template <class Engine>
Error check_path(const Engine* engine, int output, int input) {
  if (engine == nullptr) return kNotConfigured;
  if (output < 0 || output >= engine->sizes.outputs)
    return PEDDPC_REFUSE("output", "must be the number of an output, from 0");
  if (input < 0 || input >= engine->sizes.inputs)
    return PEDDPC_REFUSE("input", "must be the number of an input, from 0");
  return {};
}

}  // namespace

template <class T, class Algorithm>
Error Front<T, Algorithm>::model(int output, int input, BasicModel<T>& model) const {
  if (auto error = check_path(engine, output, input)) return error;
  model = engine->method.model(output, input);
  return {};
}

template <class T, class Algorithm>
Error Front<T, Algorithm>::step_response(int output, int input, Span<T> values) const {
  if (auto error = check_path(engine, output, input)) return error;
  if (values.size() < 1 || values.data() == nullptr)
    return PEDDPC_REFUSE("values", "must have room for a number");
  if (engine->method.step_response(output, input, values)) return {};
  return PEDDPC_REFUSE("controller", "has learned no model yet");
}

template <class T, class Algorithm>
Error Front<T, Algorithm>::start_from(ModelList<T> models) const {
  if (engine == nullptr) return kNotConfigured;
  if (models.count != engine->sizes.outputs * engine->sizes.inputs || models.first == nullptr)
    return PEDDPC_REFUSE("models", "must be one for each input, output by output");
  const Error error = engine->method.start_from(models);
  if (!error) engine->supervisor.admit();
  return error;
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type.
#define PEDDPC_MODEL_CALLS(T)                                                     \
  template Error Front<T, AutoMethod<T>>::model(int, int, BasicModel<T>&) const;  \
  template Error Front<T, AutoMethod<T>>::step_response(int, int, Span<T>) const; \
  template Error Front<T, AutoMethod<T>>::start_from(ModelList<T>) const
// NOLINTEND(bugprone-macro-parentheses)
PEDDPC_MODEL_CALLS(double);
PEDDPC_MODEL_CALLS(float);
#undef PEDDPC_MODEL_CALLS

}  // namespace peddpc::detail
