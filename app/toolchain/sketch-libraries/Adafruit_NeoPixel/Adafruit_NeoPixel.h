// Written to the public interface of Adafruit's NeoPixel library, whose bytes it sends.
#pragma once
#include <adafruit_pixels.h>

// Two bits each: the places of white, red, green and blue. With no white, its place is red's.
#define NEO_RGB 0x06
#define NEO_RBG 0x09
#define NEO_GRB 0x52
#define NEO_GBR 0xa1
#define NEO_BRG 0x58
#define NEO_BGR 0xa4
#define NEO_RGBW 0xc6
#define NEO_RGWB 0x87
#define NEO_RBGW 0xc9
#define NEO_RBWG 0x8d
#define NEO_RWGB 0x4b
#define NEO_RWBG 0x4e
#define NEO_GRBW 0xd2
#define NEO_GRWB 0x93
#define NEO_GBRW 0xe1
#define NEO_GBWR 0xb1
#define NEO_GWRB 0x63
#define NEO_GWBR 0x72
#define NEO_BRGW 0xd8
#define NEO_BRWG 0x9c
#define NEO_BGRW 0xe4
#define NEO_BGWR 0xb4
#define NEO_BWRG 0x6c
#define NEO_BWGR 0x78
#define NEO_WRGB 0x1b
#define NEO_WRBG 0x1e
#define NEO_WGRB 0x27
#define NEO_WGBR 0x36
#define NEO_WBRG 0x2d
#define NEO_WBGR 0x39
#define NEO_KHZ800 0x000
#define NEO_KHZ400 0x100
using neoPixelType = uint16_t;

class Adafruit_NeoPixel : public AdafruitPixels<Adafruit_NeoPixel> {
 public:
  Adafruit_NeoPixel(uint16_t count = 0, int16_t pin = 6, neoPixelType type = NEO_GRB) : pin(pin) {
    length = count;
    updateType(type);
  }

  bool begin() { return begun = true, setPin(pin), true; }
  void setPin(int16_t chosen) {
    pin = chosen;
    if (begun && pin >= 0) spintwin_pin_mode(pin, SPINTWIN_OUTPUT);
  }
  int16_t getPin() const { return pin; }
  void updateLength(uint16_t count) {
    length = count;
    pixels.zero(channels * count);
  }
  void updateType(neoPixelType type) {
    const int before = channels;
    places[0] = type >> 4 & 3, places[1] = type >> 2 & 3, places[2] = type & 3, places[3] = type >> 6 & 3;
    channels = places[3] == places[0] ? 3 : 4;
    isSlow = type & NEO_KHZ400;
    if (channels != before) updateLength(length);
  }

  // Brightness is applied as a colour is stored, so lowering it loses bits.
  void setPixelColor(uint16_t led, uint8_t r, uint8_t g, uint8_t b, uint8_t w = 0) {
    const uint8_t levels[] = {r, g, b, w};
    for (int channel = 0; led < length && channel < channels; channel++)
      pixels[channels * led + places[channel]] = levels[channel] * (brightness + 1) / 256;
  }
  void setPixelColor(uint16_t led, uint32_t color) { setPixelColor(led, color >> 16, color >> 8, color, color >> 24); }
  uint32_t getPixelColor(uint16_t led) const {
    const auto level = [&](int channel) { return channel < channels ? 256 * pixels[channels * led + places[channel]] / (brightness + 1) : 0; };
    return led < length ? Color(level(0), level(1), level(2), level(3)) : 0;
  }
  void setBrightness(uint8_t chosen) {
    if (chosen == brightness) return;
    const int gain = brightness ? (256 * chosen + 255) / brightness : 0;
    for (uint8_t &level : pixels) level = level * gain / 256;
    brightness = chosen;
  }

  bool canShow() const { return spintwin_now_us() - spintwin_sent_at_us(pin) >= PAUSE_US; }
  void show() {
    if (length == 0 || pin < 0) return;
    spintwin_await_pause(pin, PAUSE_US);
#if defined(ESP32)
    constexpr int sender = SPINTWIN_AWAITED;
#else
    constexpr int sender = SPINTWIN_MASKED;
#endif
    if (isSlow) spintwin_send_one_wire(pin, pixels.data(), pixels.size(), 2500, 500, 1200, sender);
    else spintwin_send_one_wire(pin, pixels.data(), pixels.size(), 1250, 400, 800, sender);
  }

 private:
  static constexpr uint32_t PAUSE_US = 300;
  int16_t pin;
  uint8_t places[4];
  int channels = 0;
  bool isSlow = false, begun = false;
};
