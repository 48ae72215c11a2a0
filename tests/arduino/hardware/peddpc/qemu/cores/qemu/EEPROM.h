// An EEPROM whose first bytes a test can preset. It prints what is written to it.
#pragma once

// NOLINTBEGIN: the names are Arduino's.
#include "Arduino.h"

#ifndef EEPROM_BYTES
#define EEPROM_BYTES 255
#endif

struct EEPROMClass {
  template <class T>
  T& get(int address, T& object) {
    const unsigned char preset[] = {EEPROM_BYTES};
    auto* bytes = reinterpret_cast<unsigned char*>(&object);
    for (unsigned i = 0; i < sizeof object; ++i)
      bytes[i] = address + i < sizeof preset ? preset[address + i] : 255;
    return object;
  }

  template <class T>
  void put(int /*address*/, const T& object) {
    Serial.print("EEPROM ");
    for (unsigned i = 0; i < sizeof object; ++i) {
      Serial.print(reinterpret_cast<const unsigned char*>(&object)[i]);
      Serial.print(",");
    }
    Serial.println();
  }
};
inline EEPROMClass EEPROM;
// NOLINTEND
