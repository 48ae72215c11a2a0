#include "support/loop.hpp"

#include <stdexcept>

namespace peddpc::test {
namespace {

constexpr std::size_t kRemembered = 2000;

void require(Error error) {
  if (error) throw std::runtime_error(error.message());
}

void remember(std::vector<VectorXd>& samples, const VectorXd& sample) {
  if (samples.size() == 2 * kRemembered)
    samples.erase(samples.begin(), samples.end() - kRemembered);
  samples.push_back(sample);
}

}  // namespace

DynamicController<>::Settings view(const Tuning& tuning) {
  DynamicController<>::Settings settings;
  detail::for_each_setting([](const char*, auto& to, const auto& from) { to = from; }, settings,
                           tuning);
  return settings;
}

LinearPlant LinearPlant::random(const Dimensions& d, Random& random) {
  const int n = d.order;
  LinearPlant plant;
  plant.a = 0.6 * MatrixXd::Identity(n, n) + 0.2 / n * random.matrix(n, n);
  plant.b = 0.4 * MatrixXd::Identity(n, d.inputs + d.disturbances) +
            0.1 * random.matrix(n, d.inputs + d.disturbances);
  plant.c = MatrixXd::Identity(d.outputs, n) + 0.2 * random.matrix(d.outputs, n);
  plant.feedthrough = 0.05 * random.matrix(d.outputs, d.inputs);
  plant.x = VectorXd::Zero(n);
  return plant;
}

VectorXd LinearPlant::equilibrium(const VectorXd& input) const {
  const MatrixXd state =
      solve(MatrixXd::Identity(a.rows(), a.cols()) - a, product(b.leftCols(input.size()), input));
  return product(c, state) + product(feedthrough, input);
}

Tuning working_tuning(const Dimensions& dimensions) {
  Tuning tuning;
  (dimensions.form == Form::incremental ? tuning.move_weight : tuning.input_weight) = number(0.01);
  tuning.lambda_alpha = 1e-3;
  tuning.input_min = number(-1);
  tuning.input_max = number(1);
  tuning.epsilon = 0.05;
  return tuning;
}

Loop::Loop(const Dimensions& sizes, Tuning settings, std::uint64_t seed)
    : dimensions(sizes),
      tuning(std::move(settings)),
      random(seed),
      plant(LinearPlant::random(sizes, random)),
      disturbance(VectorXd::Zero(sizes.disturbances)),
      memory_(DynamicController<>::memory_bytes(sizes)) {
  require(controller.configure(sizes, view(tuning), memory_.data(), memory_.size()));
  decision.input = vector_of(controller.input());
  aim(0.3);
}

void Loop::aim(double level) {
  input_setpoint = VectorXd::Constant(dimensions.inputs, level);
  output_setpoint = plant.equilibrium(input_setpoint);
  require(controller.set_setpoint(input_setpoint, output_setpoint));
}

VectorXd Loop::apply(const VectorXd& applied) {
  if (disturbance.size() > 0 && random.integer(0, 4) == 0) {
    disturbance = 0.2 * random.vector(dimensions.disturbances);
  }
  VectorXd drive(plant.b.cols());
  drive << applied, disturbance;
  output = plant.c.lazyProduct(plant.x) + plant.feedthrough.lazyProduct(applied);
  plant.x = (plant.a.lazyProduct(plant.x) + plant.b.lazyProduct(drive)).eval();
  VectorXd reading(output.size() + disturbance.size());
  reading << output + noise * random.vector(dimensions.outputs), disturbance;
  return reading;
}

const Decision& Loop::step(const VectorXd& applied, const VectorXd& reading) {
  remember(inputs_, applied);
  remember(measured_, reading);
  const auto result = controller.step(applied, reading);
  decision = {result, vector_of(result.input), vector_of(result.plane_normal)};
  return decision;
}

const Decision& Loop::tick() {
  return step(decision.input, apply(decision.input));
}

const Decision& Loop::run(int ticks) {
  for (int k = 0; k < ticks; ++k) tick();
  return decision;
}

double Loop::error_over(int ticks) {
  double largest = 0;
  for (int k = 0; k < ticks; ++k) {
    tick();
    largest = std::max(largest, distance(output, output_setpoint));
  }
  return largest;
}

std::vector<std::uint8_t> Loop::snapshot(Snapshot kind) const {
  std::vector<std::uint8_t> bytes(DynamicController<>::snapshot_bytes(dimensions, kind));
  require(controller.save(bytes.data(), bytes.size(), kind));
  return bytes;
}

MatrixXd Loop::latest(const std::vector<VectorXd>& samples, int count) {
  MatrixXd result(samples.back().size(), count);
  for (int j = 0; j < count; ++j) result.col(j) = samples.at(samples.size() - count + j);
  return result;
}

}  // namespace peddpc::test
