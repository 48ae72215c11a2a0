// The part of Arduino's API that the tested sketches use, with the macros that real cores define.
#pragma once

// NOLINTBEGIN: the names and the macros are Arduino's.
#include <stdint.h>

#define abs(x) ((x) < 0 ? -(x) : (x))
#define min(a, b) ((b) < (a) ? (b) : (a))
#define max(a, b) ((a) < (b) ? (b) : (a))
#define round(x) ((long)((x) + ((x) < 0 ? -0.5 : 0.5)))
#define constrain(x, low, high) min(max(x, low), high)
#define sq(x) ((x) * (x))
#define bit(n) (1UL << (n))
#define A0 14
#define LOW 0
#define HIGH 1
#define OUTPUT 1

unsigned long millis();
unsigned long micros();
void delay(unsigned long milliseconds);
void delayMicroseconds(unsigned microseconds);
void pinMode(int pin, int mode);
void digitalWrite(int pin, int level);
int analogRead(int pin);
void analogWrite(int pin, int duty);

struct SerialPort {
  void begin(long) {}
  void print(const char* text);
  void print(int number);
  /// Prints the number's bits as an integer, so that a test can compare them.
  void print(double number, int digits);
  void println(const char* text = "");
};
extern SerialPort Serial;

void setup();
void loop();
// NOLINTEND
