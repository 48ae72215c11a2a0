// The C API: what does not depend on the precision, and then the calls once for each.
#include <algorithm>
#include <new>

#include "c_api_arguments.hpp"
#include "validation.hpp"

using namespace peddpc;
using namespace peddpc::c_api;

static_assert(PEDDPC_MAX_CHANNELS == kMaxChannels);

const char* peddpc_status_name(int status) {
  return name(to_enum<Status>(status));
}

int peddpc_dimensions_init(peddpc_dimensions* dimensions, size_t size) {
  Call call;
  const Dimensions defaults;
  if (call.initialise(dimensions, size)) {
    detail::for_each_dimension(CopyField{}, *dimensions, defaults);
  }
  return call.code();
}

#define PEDDPC_REAL double
#define PEDDPC(name) peddpc_##name
#include "c_api_calls.hpp"
#undef PEDDPC_REAL
#undef PEDDPC

#define PEDDPC_REAL float
#define PEDDPC(name) peddpcf_##name
#include "c_api_calls.hpp"
#undef PEDDPC_REAL
#undef PEDDPC
