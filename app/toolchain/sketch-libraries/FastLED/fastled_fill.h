// FastLED's functions that work on a run of LEDs.
#pragma once
#include <math.h>

#include "fastled_color.h"

enum TGradientDirectionCode { FORWARD_HUES, BACKWARD_HUES, SHORTEST_HUES, LONGEST_HUES };

namespace fastled_detail {
// The signed way from one hue to another.
inline int hueDistance(uint8_t from, uint8_t to, TGradientDirectionCode way) {
  const uint8_t ahead = to - from;
  const bool forward = way == FORWARD_HUES || (way != BACKWARD_HUES && (ahead < 128) == (way == SHORTEST_HUES));
  return forward ? ahead : -uint8_t(-ahead);
}

// Steps are kept in 128ths, so a long gradient ends a little short of its colour, as FastLED's does.
template <class Led, class Color>
void ramp(Led *leds, int first, int last, Color start, const int (&distances)[3]) {
  for (int at = first; at <= last; at++) {
    Color color = start;
    for (int channel = 0; channel < 3 && last > first; channel++)
      color[channel] += 128 * distances[channel] / (last - first) * (at - first) >> 7;
    leds[at] = color;
  }
}

template <class Color, int COUNT, class Fill>
void throughStops(int leds, const Color (&stops)[COUNT], Fill fill) {
  const auto placeOf = [leds](int stop) { return stop == COUNT - 1 ? leds - 1 : leds * stop / (COUNT - 1); };
  for (int stop = 1; stop < COUNT; stop++) fill(placeOf(stop - 1), stops[stop - 1], placeOf(stop), stops[stop]);
}

template <class Led, int COUNT>
void hueStops(Led *leds, int count, const CHSV (&stops)[COUNT], TGradientDirectionCode way);
}  // namespace fastled_detail

inline void fill_solid(CRGB *leds, int count, const CRGB &color) {
  for (int at = 0; at < count; at++) leds[at] = color;
}
inline void fill_solid(CHSV *leds, int count, const CHSV &color) {
  for (int at = 0; at < count; at++) leds[at] = color;
}
template <class Led>
void fill_rainbow(Led *leds, int count, uint8_t hue, uint8_t hueStep = 5) {
  for (int at = 0; at < count; at++) leds[at] = CHSV(hue + at * hueStep, 240, 255);
}
// For what merely turns into a pointer, as a CRGBSet does.
inline void fill_rainbow(CRGB *leds, int count, uint8_t hue, uint8_t hueStep = 5) { fill_rainbow<CRGB>(leds, count, hue, hueStep); }
template <class Led>
void fill_rainbow_circular(Led *leds, int count, uint8_t hue, bool reversed = false) {
  for (int at = 0; at < count; at++) leds[at] = CHSV(hue + (65535 / count * (reversed ? -at : at) >> 8), 240, 255);
}

inline void fill_gradient_RGB(CRGB *leds, uint16_t first, CRGB from, uint16_t last, CRGB to) {
  if (last < first) return fill_gradient_RGB(leds, last, to, first, from);
  fastled_detail::ramp(leds, first, last, from, {to.r - from.r, to.g - from.g, to.b - from.b});
}
#define FASTLED_RGB_STOPS(...) \
  fastled_detail::throughStops<CRGB>(count, {__VA_ARGS__}, [leds](int first, CRGB from, int last, CRGB to) { fill_gradient_RGB(leds, uint16_t(first), from, uint16_t(last), to); })
inline void fill_gradient_RGB(CRGB *leds, uint16_t count, const CRGB &a, const CRGB &b) { FASTLED_RGB_STOPS(a, b); }
inline void fill_gradient_RGB(CRGB *leds, uint16_t count, const CRGB &a, const CRGB &b, const CRGB &c) { FASTLED_RGB_STOPS(a, b, c); }
inline void fill_gradient_RGB(CRGB *leds, uint16_t count, const CRGB &a, const CRGB &b, const CRGB &c, const CRGB &d) { FASTLED_RGB_STOPS(a, b, c, d); }
#undef FASTLED_RGB_STOPS

template <class Led>
void fill_gradient(Led *leds, uint16_t first, CHSV from, uint16_t last, CHSV to, TGradientDirectionCode way = SHORTEST_HUES) {
  if (last < first) return fill_gradient(leds, last, to, first, from, way);
  // Black and white have no hue to pass through.
  if (!to.s || !to.v) to.h = from.h;
  if (!from.s || !from.v) from.h = to.h;
  fastled_detail::ramp(leds, first, last, from, {fastled_detail::hueDistance(from.h, to.h, way), to.s - from.s, to.v - from.v});
}
template <class Led, int COUNT>
void fastled_detail::hueStops(Led *leds, int count, const CHSV (&stops)[COUNT], TGradientDirectionCode way) {
  throughStops(count, stops, [=](int first, CHSV from, int last, CHSV to) { fill_gradient(leds, first, from, last, to, way); });
}
template <class Led>
void fill_gradient(Led *leds, uint16_t count, const CHSV &a, const CHSV &b, TGradientDirectionCode way = SHORTEST_HUES) {
  fastled_detail::hueStops(leds, count, {a, b}, way);
}
template <class Led>
void fill_gradient(Led *leds, uint16_t count, const CHSV &a, const CHSV &b, const CHSV &c, TGradientDirectionCode way = SHORTEST_HUES) {
  fastled_detail::hueStops(leds, count, {a, b, c}, way);
}
template <class Led>
void fill_gradient(Led *leds, uint16_t count, const CHSV &a, const CHSV &b, const CHSV &c, const CHSV &d, TGradientDirectionCode way = SHORTEST_HUES) {
  fastled_detail::hueStops(leds, count, {a, b, c, d}, way);
}
#define fill_gradient_HSV fill_gradient

inline void fadeUsingColor(CRGB *leds, uint16_t count, const CRGB &shares) {
  for (int at = 0; at < count; at++) leds[at].nscale8(shares);
}
inline void nscale8(CRGB *leds, uint16_t count, uint8_t share) { fadeUsingColor(leds, count, CRGB(share, share, share)); }
inline void nscale8_video(CRGB *leds, uint16_t count, uint8_t share) {
  for (int at = 0; at < count; at++) leds[at].nscale8_video(share);
}
inline void fadeToBlackBy(CRGB *leds, uint16_t count, uint8_t share) { nscale8(leds, count, 255 - share); }
inline void fadeLightBy(CRGB *leds, uint16_t count, uint8_t share) { nscale8_video(leds, count, 255 - share); }
inline void fade_raw(CRGB *leds, uint16_t count, uint8_t share) { fadeToBlackBy(leds, count, share); }
inline void fade_video(CRGB *leds, uint16_t count, uint8_t share) { fadeLightBy(leds, count, share); }

inline CRGB &nblend(CRGB &under, const CRGB &over, fract8 share) {
  return under.with(over, [share](uint8_t x, uint8_t y) { return blend8(x, y, share); });
}
inline CHSV &nblend(CHSV &under, const CHSV &over, fract8 share, TGradientDirectionCode way = SHORTEST_HUES) {
  if (share == 0 || share == 255) return under = share ? over : under;
  const auto mixed = [share](uint8_t x, uint8_t y) { return scale8(x, 255 - share) + scale8(y, share); };
  const int distance = fastled_detail::hueDistance(under.h, over.h, way);
  return under.setHSV(fastled_detail::between(under.h, under.h + distance, share, 8), mixed(under.s, over.s), mixed(under.v, over.v));
}
inline CRGB blend(CRGB under, const CRGB &over, fract8 share) { return nblend(under, over, share); }
inline CHSV blend(CHSV under, const CHSV &over, fract8 share, TGradientDirectionCode way = SHORTEST_HUES) { return nblend(under, over, share, way); }
inline CRGB *blend(const CRGB *under, const CRGB *over, CRGB *results, uint16_t count, fract8 share) {
  for (int at = 0; at < count; at++) results[at] = blend(under[at], over[at], share);
  return results;
}
inline void nblend(CRGB *under, const CRGB *over, uint16_t count, fract8 share) { blend(under, over, under, count, share); }

// Each LED gives half of the share to each neighbour.
inline void blur1d(CRGB *leds, uint16_t count, fract8 share) {
  CRGB fromLeft = CRGB::Black;
  for (int at = 0; at < count; at++) {
    const CRGB given = leds[at].scale8(uint8_t(share / 2));
    leds[at].fadeToBlackBy(share) += fromLeft;
    if (at > 0) leds[at - 1] += given;
    fromLeft = given;
  }
}

inline uint8_t applyGamma_video(uint8_t level, float gamma) {
  const uint8_t curved = 255 * powf(level / 255.0f, gamma);
  return curved || !level ? curved : 1;
}
inline CRGB applyGamma_video(const CRGB &color, float red, float green, float blue) {
  return CRGB(applyGamma_video(color.r, red), applyGamma_video(color.g, green), applyGamma_video(color.b, blue));
}
inline CRGB applyGamma_video(const CRGB &color, float gamma) { return applyGamma_video(color, gamma, gamma, gamma); }
inline CRGB &napplyGamma_video(CRGB &color, float gamma) { return color = applyGamma_video(color, gamma); }
inline void napplyGamma_video(CRGB *leds, uint16_t count, float gamma) {
  for (int at = 0; at < count; at++) napplyGamma_video(leds[at], gamma);
}
