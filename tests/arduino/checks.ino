// The clock and the arrays of an ArduinoController. Prints each check that fails, and then "done".
#include <peddpc_arduino.h>

#define CHECK(condition) ((condition) ? void() : Serial.println(#condition))

using Pair = peddpc::ArduinoController<peddpc::Auto<2, 2, peddpc::Order<2>>>;
using Single = peddpc::ArduinoController<peddpc::Auto<1, 1, peddpc::Order<4>>>;

Pair pair;
Single timed;
Single told;

void begin_both(double milliseconds) {
  for (Single* controller : {&timed, &told}) {
    controller->settings.input_min = -1;
    controller->settings.input_max = 1;
    CHECK(!controller->begin(milliseconds) && !controller->set_setpoint(0.5));
  }
}

void check_refusals() {
  CHECK(!timed.due());
  CHECK(timed.begin(10).field()[0] == 'i');  // The input has no bounds and no scale.
  CHECK(!timed.due());
  CHECK(timed.begin(0).field()[0] == 'm');
  CHECK(timed.begin(-5).field()[0] == 'm');
  CHECK(timed.step(1).status == peddpc::Status::not_configured);
}

/// Ticks over 2,000 passes.
int count_ticks(double milliseconds, unsigned pass_microseconds) {
  begin_both(milliseconds);
  int ticks = 0;
  for (int pass = 0; pass < 2000; ++pass) {
    ticks += timed.due() ? 1 : 0;
    delayMicroseconds(pass_microseconds);
  }
  return ticks;
}

void check_the_clock() {
  delay(299'900);  // Both clocks roll over 100 ms from here.
  CHECK(count_ticks(2.5, 100) == 80 && micros() == 100'000);
  delay(0xFFFFFFFFU - 999);  // And again, 900 ms from here.
  CHECK(count_ticks(50, 700) == 28 && millis() == 500);
  CHECK(count_ticks(1e9, 1'000'000'000) == 2);
}

/// A late loop, and a tick without a step, do just what `skip` does.
void check_gaps() {
  begin_both(10);
  float level = 0;
  int planned = 0;
  for (int tick = 0; tick < 600; ++tick) {
    CHECK(timed.due() && !timed.due());
    const float input = timed.input();
    level += (input - level) / 4;
    if (tick == 450) {
      CHECK(!told.skip(input, 1));
    } else {
      const Single::Step step = timed.step(level);
      CHECK(step.input == told.step(input, level).input);
      planned += step.status == peddpc::Status::optimal ? 1 : 0;
    }
    if (tick == 400) {
      CHECK(!timed.set_setpoint(-0.3) && !told.set_setpoint(-0.3) && !told.skip(told.input(), 3));
      for (int missed = 0; missed < 3; ++missed) level += (timed.input() - level) / 4;
      delay(30);
    }
    if (tick == 447) CHECK(!timed.set_setpoint(0.2) && !told.set_setpoint(0.2));
    delay(10);
  }
  CHECK(planned > 300 && abs(level - 0.2F) < 0.01F);
}

void check_arrays() {
  Pair::Settings& s = pair.settings;
  s.input_max = 3;
  s.input_min = {-1, -2.5};
  CHECK(s.input_max[0] == 3 && s.input_max[1] == 3 && s.input_min[1] == -2.5F);
  s.output_weight = 2;
  CHECK(s.output_weight[0] == 2 && s.output_weight[1] == 0 && s.output_weight[3] == 2);
  s.move_weight = {4, 5};
  CHECK(s.move_weight[0] == 4 && s.move_weight[2] == 0 && s.move_weight[3] == 5);
  CHECK(!pair.begin(1) && !pair.set_setpoint({1, 2}));
  CHECK(pair.step({0.5, 0.25}).status == peddpc::Status::priming);
  CHECK(!pair.set_manual(true));
  CHECK(pair.step({2, -1}, {0.5, 0.25}).input[1] == -1);
  s.move_weight = {1, 2, 3, 4};
  CHECK(s.move_weight[1] == 3 && pair.retune(s));
#if defined(ONE_READING_OF_TWO)
  pair.step(0.5, 0.25);
#endif
}

void setup() {
  check_refusals();
  check_the_clock();
  check_gaps();
  check_arrays();
  CHECK(max(1, 2) == 2 && min(1, 2) == 1 && round(2.6) == 3);  // The core's macros are back.
  Serial.println("done");
}

void loop() {}
