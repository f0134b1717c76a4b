// What Adafruit's two strip libraries have in common. A colour is 0xWWRRGGBB.
#pragma once
#include <Arduino.h>
#include <spintwin_bytes.h>
#include <spintwin_host.h>

template <class Strip>
class AdafruitPixels {
 public:
  static constexpr uint32_t Color(uint8_t r, uint8_t g, uint8_t b, uint8_t w = 0) { return uint32_t(w) << 24 | r << 16 | g << 8 | b; }

  // The hue circle has six ramps of 255 steps. Each channel is full for two of them, and off for two.
  static uint32_t ColorHSV(uint16_t hue, uint8_t sat = 255, uint8_t val = 255) {
    const int along = (1530 * hue + 32768) / 65536;
    const auto channel = [=](int peak) {
      const int away = 765 - abs((along + 1530 - peak) % 1530 - 765);
      const int pure = away < 255 ? 255 : away < 510 ? 510 - away : 0;
      return uint8_t((pure * (sat + 1) / 256 + 255 - sat) * (val + 1) / 256);
    };
    return Color(channel(0), channel(510), channel(1020));
  }

  static uint8_t sine8(uint8_t angle) { return SINES[angle]; }
  static uint8_t gamma8(uint8_t level) { return GAMMAS[level]; }
  static uint32_t gamma32(uint32_t color) { return Color(gamma8(color >> 16), gamma8(color >> 8), gamma8(color), gamma8(color >> 24)); }

  void fill(uint32_t color = 0, uint16_t first = 0, uint16_t count = 0) {
    for (int led = first; led < length && (count == 0 || led < first + count); led++) strip().setPixelColor(led, color);
  }
  void rainbow(uint16_t firstHue = 0, int8_t rounds = 1, uint8_t sat = 255, uint8_t val = 255, bool curved = true) {
    for (int led = 0; led < length; led++) {
      const uint32_t color = ColorHSV(firstHue + led * rounds * 65536 / length, sat, val);
      strip().setPixelColor(led, curved ? gamma32(color) : color);
    }
  }
  void clear() { pixels.zero(pixels.size()); }
  uint16_t numPixels() const { return length; }
  uint8_t *getPixels() const { return pixels.data(); }
  uint8_t getBrightness() const { return brightness; }

 protected:
  SpintwinBytes pixels;
  uint16_t length = 0;
  uint8_t brightness = 255;

 private:
  Strip &strip() { return static_cast<Strip &>(*this); }

  // 127.5 (1 + sin(2π n / 256)) and 255 (n / 255)^2.6, rounded. As tables they take the time that the real ones do.
  static constexpr uint8_t SINES[256] = {
      128, 131, 134, 137, 140, 143, 146, 149, 152, 155, 158, 162, 165, 167, 170, 173, 176, 179, 182, 185, 188, 190,
      193, 196, 198, 201, 203, 206, 208, 211, 213, 215, 218, 220, 222, 224, 226, 228, 230, 232, 234, 235, 237, 238,
      240, 241, 243, 244, 245, 246, 248, 249, 250, 250, 251, 252, 253, 253, 254, 254, 254, 255, 255, 255, 255, 255,
      255, 255, 254, 254, 254, 253, 253, 252, 251, 250, 250, 249, 248, 246, 245, 244, 243, 241, 240, 238, 237, 235,
      234, 232, 230, 228, 226, 224, 222, 220, 218, 215, 213, 211, 208, 206, 203, 201, 198, 196, 193, 190, 188, 185,
      182, 179, 176, 173, 170, 167, 165, 162, 158, 155, 152, 149, 146, 143, 140, 137, 134, 131, 128, 124, 121, 118,
      115, 112, 109, 106, 103, 100, 97, 93, 90, 88, 85, 82, 79, 76, 73, 70, 67, 65, 62, 59, 57, 54, 52, 49, 47, 44,
      42, 40, 37, 35, 33, 31, 29, 27, 25, 23, 21, 20, 18, 17, 15, 14, 12, 11, 10, 9, 7, 6, 5, 5, 4, 3, 2, 2, 1, 1,
      1, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 4, 5, 5, 6, 7, 9, 10, 11, 12, 14, 15, 17, 18, 20, 21, 23, 25, 27,
      29, 31, 33, 35, 37, 40, 42, 44, 47, 49, 52, 54, 57, 59, 62, 65, 67, 70, 73, 76, 79, 82, 85, 88, 90, 93, 97,
      100, 103, 106, 109, 112, 115, 118, 121, 124};
  static constexpr uint8_t GAMMAS[256] = {
      0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2,
      2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4, 5, 5, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 8, 8, 8, 9, 9, 9, 10,
      10, 10, 11, 11, 11, 12, 12, 13, 13, 13, 14, 14, 15, 15, 16, 16, 17, 17, 18, 18, 19, 19, 20, 20, 21, 21, 22,
      22, 23, 24, 24, 25, 25, 26, 27, 27, 28, 29, 29, 30, 31, 31, 32, 33, 34, 34, 35, 36, 37, 38, 38, 39, 40, 41,
      42, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63, 64, 65, 66, 68,
      69, 70, 71, 72, 73, 75, 76, 77, 78, 80, 81, 82, 84, 85, 86, 88, 89, 90, 92, 93, 94, 96, 97, 99, 100, 102, 103,
      105, 106, 108, 109, 111, 112, 114, 115, 117, 119, 120, 122, 124, 125, 127, 129, 130, 132, 134, 136, 137, 139,
      141, 143, 145, 146, 148, 150, 152, 154, 156, 158, 160, 162, 164, 166, 168, 170, 172, 174, 176, 178, 180, 182,
      184, 186, 188, 191, 193, 195, 197, 199, 202, 204, 206, 209, 211, 213, 215, 218, 220, 223, 225, 227, 230, 232,
      235, 237, 240, 242, 245, 247, 250, 252, 255};
};
