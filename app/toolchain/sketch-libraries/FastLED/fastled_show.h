// The FastLED object: all strips, with their brightness, power limit and frame rate.
#pragma once
#include "fastled_controller.h"

// At 5 V: 16, 11 and 15 mA for the channels, and 1 mA for a dark LED.
inline uint32_t calculate_unscaled_power_mW(const CRGB *leds, uint16_t count) {
  uint32_t red = 0, green = 0, blue = 0;
  for (int at = 0; at < count; at++) red += leds[at].r, green += leds[at].g, blue += leds[at].b;
  return 80 * red / 256 + 55 * green / 256 + 75 * blue / 256 + 5 * count;
}

class CFastLED {
 public:
  // A clock of 0 is the chipset's usual one. The same strip, added again, only takes the new colours.
  template <ESPIChipsets CHIPSET, uint8_t DATA, uint8_t CLOCK, EOrder ORDER = RGB, uint32_t CLOCK_HZ = 0>
  CLEDController &addLeds(CRGB *leds, int first, int second = 0) {
    static CLEDController &strip = add(new fastled_detail::ClockedStrip(CHIPSET, DATA, CLOCK, ORDER, CLOCK_HZ));
    return point(strip, leds, first, second);
  }
  template <EClocklessChipsets CHIPSET, uint8_t DATA, EOrder ORDER = RGB>
  CLEDController &addLeds(CRGB *leds, int first, int second = 0) {
    setMaxRefreshRate(400, true);
    static CLEDController &strip = add(new fastled_detail::OneWireStrip(CHIPSET, DATA, ORDER));
    return point(strip, leds, first, second);
  }
  template <EFixedOrderChipsets CHIPSET, uint8_t DATA>
  CLEDController &addLeds(CRGB *leds, int first, int second = 0) { return addLeds<WS2812, DATA, GRB>(leds, first, second); }

  void show() { show(brightness); }
  void show(uint8_t scale) { showAll(nullptr, scale); }
  void showColor(const CRGB &color) { showColor(color, brightness); }
  void showColor(const CRGB &color, uint8_t scale) { showAll(&color, scale); }
  void clearData() { for (auto *strip = strips; strip; strip = strip->next) strip->clearLedData(); }
  void clear(bool send = false) {
    if (send) showColor(CRGB::Black, 0);
    clearData();
  }
  void delay(unsigned long ms) {
    const unsigned long startMs = millis();
    do ::delay(1), show(), yield();
    while (millis() - startMs < ms);
  }

  void setBrightness(uint8_t scale) { brightness = scale; }
  uint8_t getBrightness() const { return brightness; }
  void setCorrection(const CRGB &shares) { for (auto *strip = strips; strip; strip = strip->next) strip->setCorrection(shares); }
  void setTemperature(const CRGB &shares) { for (auto *strip = strips; strip; strip = strip->next) strip->setTemperature(shares); }
  void setDither(uint8_t mode = BINARY_DITHER) { for (auto *strip = strips; strip; strip = strip->next) strip->setDither(mode); }
  void setMaxPowerInMilliWatts(uint32_t milliwatts) { limitMilliwatts = milliwatts; }
  void setMaxPowerInVoltsAndMilliamps(uint8_t volts, uint32_t milliamps) { limitMilliwatts = volts * milliamps; }
  void setMaxRefreshRate(uint16_t hz, bool onlyLower = false) {
    const uint32_t periodUs = hz ? 1000000 / hz : 0;
    if (!onlyLower || periodUs > leastPeriodUs) leastPeriodUs = periodUs;
  }
  void countFPS(int frames = 25) {
    if (counted++ < frames) return;
    const uint32_t nowMs = millis(), spanMs = nowMs - countStartMs;
    framesPerSecond = 1000 * counted / (spanMs ? spanMs : 1);
    counted = 0, countStartMs = nowMs;
  }
  uint16_t getFPS() const { return framesPerSecond; }

  int count() const { return added; }
  CLEDController &operator[](int index) {
    CLEDController *strip = strips;
    for (int at = 0; at < index && index < added; at++) strip = strip->next;
    return *strip;
  }
  int size() { return (*this)[0].size(); }
  CRGB *leds() { return (*this)[0].leds(); }

 private:
  static constexpr uint32_t CHIP_MILLIWATTS = 125;
  static constexpr uint16_t DITHERS_FROM_FPS = 100;
  CLEDController *strips = nullptr, **afterLast = &strips;
  int added = 0;
  uint8_t brightness = 255;
  uint32_t limitMilliwatts = UINT32_MAX, leastPeriodUs = 0, shownUs = 0, countStartMs = 0;
  uint16_t framesPerSecond = 0;
  int counted = 0;

  CLEDController &add(CLEDController *strip) { return *afterLast = strip, afterLast = &strip->next, added++, *strip; }

  // Given two numbers, the first is an offset into `leds`.
  static CLEDController &point(CLEDController &strip, CRGB *leds, int first, int second) {
    return second > 0 ? strip.setLeds(leds + first, second) : strip.setLeds(leds, first);
  }

  uint8_t withinPower(uint8_t scale) {
    uint32_t milliwatts = CHIP_MILLIWATTS;
    for (auto *strip = strips; strip; strip = strip->next) milliwatts += calculate_unscaled_power_mW(strip->leds(), strip->size());
    milliwatts = milliwatts * scale / 256;
    return milliwatts <= limitMilliwatts ? scale : scale * limitMilliwatts / milliwatts;
  }

  void showAll(const CRGB *color, uint8_t scale) {
    while (leastPeriodUs > 0 && micros() - shownUs < leastPeriodUs) continue;
    shownUs = micros();
    if (limitMilliwatts < UINT32_MAX) scale = withinPower(scale);
    for (auto *strip = strips; strip; strip = strip->next)
      strip->begin(color ? color : strip->leds(), color ? 0 : 1, strip->size(), scale, strip->dither && framesPerSecond >= DITHERS_FROM_FPS);
    for (auto *strip = strips; strip; strip = strip->next) strip->end();
    countFPS();
  }
};

inline CFastLED FastLED;
#define LEDS FastLED
inline void set_max_power_in_volts_and_milliamps(uint8_t volts, uint32_t milliamps) { FastLED.setMaxPowerInVoltsAndMilliamps(volts, milliamps); }
inline void show_at_max_brightness_for_power() { FastLED.show(); }
inline void delay_at_max_brightness_for_power(uint16_t ms) { FastLED.delay(ms); }
inline void set_max_power_in_milliwatts(uint32_t milliwatts) { FastLED.setMaxPowerInMilliWatts(milliwatts); }
