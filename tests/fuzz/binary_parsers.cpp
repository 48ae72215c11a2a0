// Snapshots and the link. Random bytes would never pass their checks, so the input is a list of
// edits to valid bytes, whose CRC is made right afterwards.
#include <cmath>
#include <memory>
#include <vector>

#include "harnesses.hpp"
#include "hil/server.hpp"
#include "platform/counting_meter.hpp"

namespace peddpc::fuzz {
namespace {

using Buffer = std::vector<std::uint8_t>;

/// An edit is a 16-bit place, a length of 1 to 8, and that many bytes.
Buffer edited(Buffer bytes, Input edits) {
  while (edits.size() > 3) {
    const std::size_t place = edits[0] + 256U * edits[1];
    const std::size_t length = std::min<std::size_t>(edits[2] % 8 + 1, edits.size() - 3);
    for (std::size_t i = 0; i < length; ++i) bytes[(place + i) % bytes.size()] = edits[3 + i];
    edits = edits.subspan(3 + length);
  }
  return bytes;
}

/// A long window is factored by rows and a short one by columns.
Dimensions small_shape(bool incremental, bool long_window) {
  Dimensions d{1, 1, 1, 3, long_window ? 30 : 11};
  d.form = incremental ? Form::incremental : Form::absolute;
  d.output_bounds = d.rate_limits = incremental;
  return d;
}

template <class Scalar>
BasicSettings<Scalar> small_settings() {
  static constexpr std::array<Scalar, 2> kBounds{-1, 1};
  BasicSettings<Scalar> settings;
  settings.input_min = {&kBounds.front(), 1};
  settings.input_max = {&kBounds.back(), 1};
  settings.epsilon = 0.125;
  return settings;
}

/// Closes the loop on y⁺ = y / 2 + u.
template <class Scalar>
void run(DynamicController<Scalar>& controller, int ticks) {
  std::array<Scalar, 1> u{};
  std::array<Scalar, 1> y{};
  for (int k = 0; k < ticks; ++k) {
    const Scalar next = controller.step(u, y).input[0];
    expect(std::abs(next) <= 1);
    y[0] = y[0] / 2 + u[0];
    u[0] = next;
  }
}

template <class Scalar>
void restore_edited(unsigned choices, Input edits) {
  Dimensions d = small_shape((choices & 1U) != 0, (choices & 2U) != 0);
  const int ticks = d.window + 3;
  BasicSettings<Scalar> settings = small_settings<Scalar>();
  if ((choices & 32U) != 0) {
    d.method = Method::automatic;
    d.form = Form::absolute;
    d.window = 0;
    settings.epsilon = 0;
    settings.stride = (choices & 64U) != 0 ? 2 : 0;
  }
  const auto kind = (choices & 4U) != 0 ? Snapshot::compact : Snapshot::exact;
  const auto when = (choices & 8U) != 0 ? Recorded::earlier : Recorded::just_now;
  DynamicController<Scalar> controller;
  Buffer memory(DynamicController<Scalar>::memory_bytes(d));
  Buffer bytes(DynamicController<Scalar>::snapshot_bytes(d, kind));
  const std::array<Scalar, 1> zero{};
  expect(!controller.configure(d, settings, memory.data(), memory.size()));
  // One that is far off takes the auto method through its opening and its approach.
  const std::array<Scalar, 1> wanted{d.method == Method::automatic ? Scalar{1} : 0};
  expect(!controller.set_setpoint(zero, wanted));
  run(controller, (choices & 16U) != 0 ? ticks / 2 - 1 : ticks);
  expect(!controller.save(bytes.data(), bytes.size(), kind));

  bytes = edited(bytes, edits);
  const int body = static_cast<int>(bytes.size()) - hil::kCrcBytes;
  hil::Writer({bytes.data() + body, hil::kCrcBytes})(hil::crc32({bytes.data(), body}));
  const Error error = controller.restore(bytes.data(), bytes.size(), when);
  expect(!error || !edits.empty());
  run(controller, ticks);
  expect(!controller.save(bytes.data(), bytes.size(), kind));
}

/// Every kind of request. Each is its kind, a 16-bit length and its payload.
Buffer conversation() {
  using hil::Kind;
  Buffer bytes(2048);
  hil::Writer write(bytes);
  const auto add = [&](Kind kind, const auto&... arguments) {
    Buffer payload(1024);
    hil::Writer write_payload(payload);
    write_payload(arguments...);
    write(kind, write_payload.bytes());
  };
  const auto one = [](double value) { return std::array{value}; };
  add(Kind::hello, std::uint8_t{sizeof(double)});
  add(Kind::memory_bytes, small_shape(true, false));
  add(Kind::configure, small_shape(true, false), small_settings<double>());
  add(Kind::set_setpoint, one(0), one(0));
  add(Kind::input);
  for (int k = 0; k < 13; ++k) add(Kind::step, one(std::sin(k * k)), one(std::cos(k * k)));
  add(Kind::set_reference, std::uint8_t{1}, one(0), std::uint8_t{1}, one(0));
  add(Kind::retune, small_settings<double>());
  add(Kind::set_input_bounds, one(-2), one(2));
  add(Kind::set_output_bounds, one(-2), one(2));
  add(Kind::set_learning, true);
  add(Kind::set_manual, false);
  add(Kind::step, one(0), one(0));
  expect(write.ok());
  bytes.resize(write.bytes().size());
  return bytes;
}

}  // namespace

void snapshot(Input input) {
  if (input.empty()) return;
  (input[0] < 128 ? restore_edited<double> : restore_edited<float>)(input[0], input.subspan(1));
}

void link(Input input) {
  std::vector<std::byte> pool(50'000);
  const auto server = std::make_unique<hil::Server<hil::CountingMeter>>(pool);
  const auto to_target = [&](std::uint8_t byte) { server->feed(byte, [](std::uint8_t) {}); };

  static const Buffer valid = conversation();
  const Buffer requests = edited(valid, input);
  std::uint32_t sequence = 0;
  for (Input rest = requests; rest.size() >= 3;) {
    const int length = std::min(rest[1] + 256 * rest[2], static_cast<int>(rest.size()) - 3);
    hil::encode({hil::Kind{rest[0]}, ++sequence, {rest.data() + 3, length}}, to_target);
    rest = rest.subspan(3 + length);
  }

  // The input once more, as noise on the line and as a reply to the host.
  for (const std::uint8_t byte : input) to_target(byte);
  std::array<double, 32> arrays{};
  BasicStep<double, Span<const double>> step;
  Error error;
  hil::Reader<double>(input, arrays)(step, error);
}

}  // namespace peddpc::fuzz
