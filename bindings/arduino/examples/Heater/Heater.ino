// Holds a heater on pin 3 at 60 °C, from a sensor on A0 that gives 10 mV a degree.
#include <peddpc_arduino.h>

peddpc::ArduinoController<> heater;

void setup() {
  Serial.begin(115200);
  heater.settings.input_min = 0;  // The range of analogWrite.
  heater.settings.input_max = 255;
  heater.settings.output_scale = 30;  // About half the range of the temperature.
  heater.settings.trip_max = 90;      // Above this it turns the heater off for good.
  if (auto error = heater.begin(/*milliseconds*/ 1000)) Serial.println(error.message());
  if (auto error = heater.set_setpoint(60)) Serial.println(error.message());
}

void loop() {
  if (heater.due()) analogWrite(3, heater.step(analogRead(A0) * 330.0 / 1023).input);
}
