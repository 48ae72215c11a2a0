// The auto method on a loop of loop.hpp, with every default. It starts cold, and is told only the
// noisy outputs. Its argument is the number of inputs, 1 or 2.
#include <cstdlib>
#include <memory>
#include <string_view>

#include "loop.hpp"
#include "peddpc/controller.hpp"

namespace peddpc::bench {
namespace {

void require(Error error) {
  if (!error) return;
  std::fprintf(stderr, "%s\n", error.message());
  std::abort();
}

template <int Inputs>
class Automatic {
 public:
  using Input = typename Plant<Inputs>::Input;
  using State = typename Plant<Inputs>::State;

  Automatic() {
    typename Own::Settings settings;
    settings.input_min.setConstant(kInputMin);
    settings.input_max.setConstant(kInputMax);
    settings.output_scale.setOnes();
    require(controller_->configure(settings));
  }

  void aim(const Input& /*level*/, const State& wanted) {
    require(controller_->set_setpoint(wanted.template head<Inputs>().eval()));
  }
  void step(const State& /*state*/, const Input& measured, Input& input) {
    input = controller_->step(input, measured).input;
  }

 private:
  using Own = Controller<Auto<Inputs, Inputs>>;
  std::unique_ptr<Own> controller_ = std::make_unique<Own>();
};

template <int Inputs>
int run() {
  Automatic<Inputs> controller;
  run_loop<Inputs>("auto", controller);
  return 0;
}

}  // namespace
}  // namespace peddpc::bench

int main(int argc, char** argv) {
  const std::string_view inputs = argc == 2 ? argv[1] : "";
  if (inputs == "1") return peddpc::bench::run<1>();
  if (inputs == "2") return peddpc::bench::run<2>();
  std::fputs("usage: peddpc_cost 1|2\n", stderr);
  return 2;
}
