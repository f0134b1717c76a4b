// One strip: its colours scaled, dithered, ordered and sent.
#pragma once
#include "fastled_chipsets.h"
#include "fastled_fill.h"

#define DISABLE_DITHER 0
#define BINARY_DITHER 1

class CLEDController {
 public:
  CLEDController(int dataPin, EOrder order) : dataPin(dataPin), order(order) { spintwin_pin_mode(dataPin, SPINTWIN_OUTPUT); }
  virtual ~CLEDController() = default;

  CLEDController &setLeds(CRGB *leds, int count) { return colors = leds, length = count, *this; }
  CLEDController &setCorrection(CRGB shares) { return correction = shares, *this; }
  CLEDController &setTemperature(CRGB shares) { return temperature = shares, *this; }
  CLEDController &setDither(uint8_t mode = BINARY_DITHER) { return dither = mode, *this; }
  CRGB getCorrection() const { return correction; }
  CRGB getTemperature() const { return temperature; }
  uint8_t getDither() const { return dither; }
  int size() const { return length; }
  CRGB *leds() { return colors; }
  CRGB &operator[](int index) { return colors[index]; }
  void clearLedData() { fill_solid(colors, length, CRGB::Black); }
  void clearLeds(int count) { showColor(CRGB::Black, count, 0); }

  void showLeds(uint8_t brightness = 255) { show(colors, length, brightness); }
  void show(const CRGB *leds, int count, uint8_t brightness) { begin(leds, 1, count, brightness, dither), end(); }
  void showColor(const CRGB &color, uint8_t brightness = 255) { showColor(color, length, brightness); }
  void showColor(const CRGB &color, int count, uint8_t brightness) { begin(&color, 0, count, brightness, dither), end(); }

 protected:
  const int dataPin;
  fastled_detail::Bytes levels;

  // The APA102 family is never dithered, and may take a part of the brightness in its own five bits.
  virtual bool canDither() const { return true; }
  virtual void shareOut(CRGB &) {}
  virtual void send() = 0;
  virtual void end() {}

 private:
  friend class CFastLED;
  const EOrder order;
  CRGB *colors = nullptr;
  int length = 0;
  CRGB correction = UncorrectedColor, temperature = UncorrectedTemperature;
  uint8_t dither = BINARY_DITHER;
  CLEDController *next = nullptr;
  // Strips with the same colour order share a count.
  static inline uint8_t ditheredFrames[3][3] = {};

  int channelAt(int place) const { return order >> 3 * (2 - place) & 7; }

  // Dithering adds up to one step of the scaled level: eight amounts in turn, and their complement on every other LED.
  void begin(const CRGB *leds, int stride, int count, uint8_t brightness, bool dithers) {
    static const uint8_t AMOUNTS[8] = {16, 144, 80, 208, 48, 176, 112, 240};
    const uint8_t amount = dithers ? AMOUNTS[++ditheredFrames[channelAt(0)][channelAt(1)] % 8] : 0;
    CRGB shares = correction;
    shares.with(temperature, [brightness](int x, int y) { return x && y ? (x + 1) * (y + 1) * brightness >> 16 : 0; });
    shareOut(shares);
    levels.resize(3 * count);
    for (int place = 0; place < 3; place++) {
      const int channel = channelAt(place), share = shares[channel];
      const uint8_t step = dithers && share && canDither() ? 256 / share + 1 : 0;
      const uint8_t even = qsub8(scale8(amount, step), 1), odd = qsub8(step, 1) - even;
      for (int led = 0; led < count; led++) {
        const uint8_t level = leds[led * stride][channel];
        levels[3 * led + place] = level ? scale8(qadd8(level, led % 2 ? odd : even), share) : 0;
      }
    }
    send();
  }
};

namespace fastled_detail {
class ClockedStrip final : public CLEDController {
 public:
  ClockedStrip(ESPIChipsets chipset, int dataPin, int clockPin, EOrder order, uint32_t askedHz)
      : CLEDController(dataPin, order), chipset(chipset), clockPin(clockPin) {
    spintwin_pin_mode(clockPin, SPINTWIN_OUTPUT);
    if (askedHz == 0 && (chipset == APA102 || chipset == DOTSTAR || chipset == SK9822))
      spintwin_assumed("FastLED is taken to be version 3.6. Its default clock is halved in 3.10: give addLeds a DATA_RATE_MHZ to be sure.");
    if (askedHz == 0) askedHz = usualClockHz(chipset);
    const bool byHand = !hasSpiPort(dataPin, clockPin);
    clockHz = !byHand ? spintwin_spi_clock(askedHz) : askedHz < FASTEST_BY_HAND_HZ ? askedHz : FASTEST_BY_HAND_HZ;
    if (byHand) spintwin_assumed("FastLED has no SPI port on these pins and moves each bit by hand, so the time of show() is an estimate.");
  }

 private:
  const ESPIChipsets chipset;
  const int clockPin;
  uint32_t clockHz;
  uint8_t global = 31;
  Bytes wire;

  bool canDither() const override { return !hasWords(chipset); }

  void shareOut(CRGB &shares) override {
    if (!FASTLED_USE_GLOBAL_BRIGHTNESS || !hasWords(chipset)) return;
    const int top = (CRGB(shares.g, shares.g, shares.g) | CRGB(shares.b, shares.b, shares.b) | shares).r;
    global = (31 * top + 30) / 256 + 1;
    shares.with(shares, [this](int share, int) { return (31 * share + global / 2) / global; });
  }

  void send() override {
    frame(chipset, levels, global, wire);
    if (chipset == WS2801 || chipset == WS2803) spintwin_await_pause(dataPin, 1000);
    spintwin_send_clocked(dataPin, clockPin, wire.data(), wire.size(), clockHz, 0, SPINTWIN_BY_CPU);
  }
};

class OneWireStrip final : public CLEDController {
 public:
  OneWireStrip(EClocklessChipsets chipset, int pin, EOrder order) : CLEDController(pin, order), timing(timingOf(chipset)) {}

 private:
  static constexpr uint32_t PAUSE_US = 50;
  const OneWireTiming timing;

  void put(size_t from, size_t count, int how) {
    spintwin_send_one_wire(dataPin, levels.data() + from, count, timing.bitNs, timing.zeroHighNs, timing.oneHighNs, how);
  }

  void send() override {
    spintwin_await_pause(dataPin, PAUSE_US);
    if (ONE_WIRE_SENDER != SPINTWIN_MASKED) return put(0, levels.size(), SPINTWIN_IN_BACKGROUND);
    if (!UNMASKS_BETWEEN_LEDS) return put(0, levels.size(), SPINTWIN_MASKED);
    // An interrupt that outlasts the pause has latched the strip, so the frame starts again, twice at most.
    size_t at = 0;
    for (int tries = 0; at < levels.size() && tries < 3;) {
      put(at, 3, SPINTWIN_MASKED);
      at += 3;
      spintwin_catch_up();
      if (at == levels.size() || spintwin_now_us() - spintwin_sent_at_us(dataPin) < PAUSE_US) continue;
      at = 0, tries++;
    }
  }

  // An ESP32's strips go out side by side, and show() returns after the longest. Sending nothing waits for the line.
  void end() override {
    if (ONE_WIRE_SENDER == SPINTWIN_AWAITED) put(0, 0, SPINTWIN_AWAITED);
  }
};
}  // namespace fastled_detail
