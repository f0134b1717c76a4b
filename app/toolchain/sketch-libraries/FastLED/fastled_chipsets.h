// What FastLED sends to each kind of LED, and how each chip's port of it does so.
#pragma once
#include <Arduino.h>
#include <spintwin_bytes.h>
#include <spintwin_host.h>

// Three octal digits: the channel that is sent first, second and third.
enum EOrder { RGB = 0012, RBG = 0021, GRB = 0102, GBR = 0120, BRG = 0201, BGR = 0210 };
enum ESPIChipsets { LPD8806, WS2801, WS2803, APA102, SK9822, DOTSTAR, HD107 };
enum EClocklessChipsets { WS2811, WS2811_400, WS2812, WS2812B, WS2813, WS2815, WS2852, SK6812, APA104, APA106, PL9823, GS1903 };
enum EFixedOrderChipsets { NEOPIXEL };

#define DATA_RATE_MHZ(MHZ) uint32_t(1000000 * (MHZ))
#define DATA_RATE_KHZ(KHZ) uint32_t(1000 * (KHZ))

#if defined(TEENSYDUINO) || defined(ARDUINO_ARCH_SAMD) || defined(ARDUINO_ARCH_STM32)
#define SPI_DATA MOSI
#define SPI_CLOCK SCK
#define SPI_SELECT SS
#endif

// A sketch sets this before it includes the library.
#ifndef FASTLED_USE_GLOBAL_BRIGHTNESS
#define FASTLED_USE_GLOBAL_BRIGHTNESS 0
#endif

namespace fastled_detail {
using Bytes = SpintwinBytes;

struct OneWireTiming {
  uint32_t zeroHighNs, oneHighNs, bitNs;
};

constexpr OneWireTiming timingOf(EClocklessChipsets chipset) {
  switch (chipset) {
    case WS2811: case WS2813: case APA104: return {320, 640, 1280};
    case WS2811_400: return {800, 1600, 2500};
    case SK6812: return {300, 600, 1200};
    case APA106: return {375, 1375, 1750};
    case PL9823: return {350, 1360, 1710};
    case WS2815: return {250, 1340, 1890};
    default: return {250, 875, 1250};
  }
}

// The ESP32 sends through its RMT block and waits, the RP2040 through PIO and DMA. The others time each bit by the CPU.
#if defined(ESP32)
constexpr int ONE_WIRE_SENDER = SPINTWIN_AWAITED;
#elif defined(ARDUINO_ARCH_RP2040)
constexpr int ONE_WIRE_SENDER = SPINTWIN_IN_BACKGROUND;
#else
constexpr int ONE_WIRE_SENDER = SPINTWIN_MASKED;
#endif

// All but the STM32's port let interrupts in between two LEDs, unless the sketch forbids it.
#if defined(FASTLED_ALLOW_INTERRUPTS)
constexpr bool UNMASKS_BETWEEN_LEDS = FASTLED_ALLOW_INTERRUPTS;
#elif defined(ARDUINO_ARCH_STM32)
constexpr bool UNMASKS_BETWEEN_LEDS = false;
#else
constexpr bool UNMASKS_BETWEEN_LEDS = true;
#endif

constexpr bool hasSpiPort([[maybe_unused]] int data, [[maybe_unused]] int clock) {
#if defined(FASTLED_FORCE_SOFTWARE_SPI)
  return false;
#elif defined(ESP32) && defined(FASTLED_ALL_PINS_HARDWARE_SPI)
  return true;
#elif defined(__IMXRT1062__)
  return (data == 11 && clock == 13) || (data == 26 && clock == 27);
#elif defined(TEENSYDUINO)
  return (data == 11 || data == 7) && (clock == 13 || clock == 14);
#else
  return false;
#endif
}

// Estimates of the fastest that a bit can be moved by hand: four writes of 50 ns on an ESP32, else about ten cycles.
#if defined(ESP32)
constexpr uint32_t FASTEST_BY_HAND_HZ = 5000000;
#else
constexpr uint32_t FASTEST_BY_HAND_HZ = F_CPU / 10;
#endif

constexpr uint32_t usualClockHz(ESPIChipsets chipset) {
  return DATA_RATE_MHZ(chipset == WS2801 ? 1 : chipset == WS2803 ? 25 : chipset == SK9822 ? 24 : chipset == HD107 ? 40 : 12);
}

constexpr bool hasWords(ESPIChipsets chipset) { return chipset >= APA102; }

// `levels` are three an LED, in the order of the wire. `global` is the 5-bit brightness.
inline void frame(ESPIChipsets chipset, const Bytes &levels, uint8_t global, Bytes &wire) {
  const size_t leds = levels.size() / 3;
  if (hasWords(chipset)) {
    wire.zero(4 * (1 + leds + 1 + leds / 32));
    for (size_t led = 0; led < leds; led++) {
      wire[4 * led + 4] = 0xe0 | global;
      for (int place = 0; place < 3; place++) wire[4 * led + 5 + place] = levels[3 * led + place];
    }
    if (chipset == APA102 || chipset == DOTSTAR)
      for (size_t at = 4 * (leds + 1); at < wire.size(); at += 4) wire[at] = 0xff;
    return;
  }
  wire = levels;
  if (chipset != LPD8806) return;
  for (uint8_t &level : wire) level = 128 + level / 2 + (level > 0 && level < 254);
  wire.resize(wire.size() + (wire.size() + 63) / 64);
}
}  // namespace fastled_detail
