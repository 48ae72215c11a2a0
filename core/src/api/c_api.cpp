// The C API: what does not depend on the precision, and then the calls once for each.
#include <algorithm>
#include <new>

#include "api/c_api_arguments.hpp"

using namespace peddpc;
using namespace peddpc::c_api;

static_assert(PEDDPC_MAX_CHANNELS == kMaxChannels);

const char* peddpc_status_name(int status) {
  return name(to_enum<Status>(status));
}

const char* peddpc_status_advice(int status) {
  return advice(to_enum<Status>(status));
}

const char* peddpc_trip_name(int trip) {
  return name(to_enum<Trip>(trip));
}

const char* peddpc_trip_advice(int trip) {
  return advice(to_enum<Trip>(trip));
}

const char* peddpc_health_name(int health) {
  return name(to_enum<Health>(health));
}

const char* peddpc_health_advice(int health) {
  return advice(to_enum<Health>(health));
}

const char* peddpc_fit_name(int fit) {
  return name(to_enum<Fit>(fit));
}

int peddpc_dimensions_init(peddpc_dimensions* dimensions, size_t size) {
  Call call;
  call.initialise(dimensions, size);
  return call.code();
}

#define PEDDPC_REAL double
#define PEDDPC(name) peddpc_##name
#include "api/c_api_calls.hpp"
#undef PEDDPC_REAL
#undef PEDDPC

#define PEDDPC_REAL float
#define PEDDPC(name) peddpcf_##name
#include "api/c_api_calls.hpp"
#undef PEDDPC_REAL
#undef PEDDPC
