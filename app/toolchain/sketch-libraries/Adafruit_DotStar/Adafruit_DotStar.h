// Written to the public interface of Adafruit's DotStar library, whose bytes it sends.
#pragma once
#include <SPI.h>
#include <adafruit_pixels.h>

// Two bits each, from the lowest: the places of red, green and blue.
#define DOTSTAR_RGB 0x24
#define DOTSTAR_RBG 0x18
#define DOTSTAR_GRB 0x21
#define DOTSTAR_GBR 0x12
#define DOTSTAR_BRG 0x09
#define DOTSTAR_BGR 0x06

class Adafruit_DotStar : public AdafruitPixels<Adafruit_DotStar> {
 public:
  Adafruit_DotStar(uint16_t count, uint8_t order = DOTSTAR_BRG, SPIClass *port = &SPI)
      : port(port), places{uint8_t(order & 3), uint8_t(order >> 2 & 3), uint8_t(order >> 4 & 3)} {
    updateLength(count);
  }
  Adafruit_DotStar(uint16_t count, uint8_t data, uint8_t clock, uint8_t order = DOTSTAR_BRG) : Adafruit_DotStar(count, order, nullptr) {
    dataPin = data, clockPin = clock;
  }

  void begin() {
    if (port) port->begin();
    else pinMode(dataPin, OUTPUT), pinMode(clockPin, OUTPUT);
  }
  void updatePins() { port = &SPI, begin(); }
  void updatePins(uint8_t data, uint8_t clock) { port = nullptr, dataPin = data, clockPin = clock, begin(); }
  void updateLength(uint16_t count) { length = count, pixels.zero(3 * count); }
  void setBrightness(uint8_t chosen) { brightness = chosen; }

  void setPixelColor(uint16_t led, uint8_t r, uint8_t g, uint8_t b) {
    if (led < length) pixels[3 * led + places[0]] = r, pixels[3 * led + places[1]] = g, pixels[3 * led + places[2]] = b;
  }
  void setPixelColor(uint16_t led, uint32_t color) { setPixelColor(led, color >> 16, color >> 8, color); }
  uint32_t getPixelColor(uint16_t led) const {
    return led < length ? Color(pixels[3 * led + places[0]], pixels[3 * led + places[1]], pixels[3 * led + places[2]]) : 0;
  }

  // Byte by byte, as the real one does, which is what makes it slow.
  void show() {
    if (port) port->beginTransaction(SPISettings(8000000, MSBFIRST, SPI_MODE0));
    for (int count = 0; count < 4; count++) put(0);
    for (size_t at = 0; at < pixels.size(); at++) {
      if (at % 3 == 0) put(0xff);
      put(pixels[at] * (brightness + 1) / 256);
    }
    for (int led = 0; led < length; led += 16) put(0xff);
    if (port) port->endTransaction();
  }

 private:
  // Three calls of digitalWrite to a bit.
  static constexpr uint32_t BY_HAND_HZ = F_CPU / (3 * SPINTWIN_PIN_CYCLES);
  SPIClass *port;
  uint8_t places[3], dataPin = 0, clockPin = 0;

  void put(uint8_t byte) {
    if (port) port->transfer(byte);
    else spintwin_send_clocked(dataPin, clockPin, &byte, 1, BY_HAND_HZ, 0, SPINTWIN_BY_CPU);
  }
};
