// A column as bytes on the wire, and back. Levels are linear R, G, B from 0 to 1, three for each LED,
// nearest the chip first.
import type { BusPlan } from './bus-plan.js';
import type { ColorOrder } from './drivers.js';

const WORD_BYTES = 4;
const WORD_MARK = 0b1110_0000;
const FULL_BRIGHTNESS = 31;
const STOCK_ORDER = { apa102: 'bgr', ws2812: 'grb', register: 'rgb' } as const;

/** What a chain was told: each channel's PWM duty, and each LED's global brightness. */
export interface Drive {
  readonly duties: Float32Array;
  readonly brightness?: Float32Array;
}

/** For each place in an order such as `grb`, the index of its colour in R, G, B. */
export const channelsOf = (order: ColorOrder): number[] => [...order].map((letter) => 'rgb'.indexOf(letter));

const orderOf = ({ spec, driver }: BusPlan): number[] =>
  channelsOf(spec.colorOrder ?? STOCK_ORDER[driver.layout.family]);

/** A level as a whole number from 0 to `top`. */
export const toCount = (level: number, top: number): number =>
  Math.round(Math.min(1, Math.max(0, level)) * top);

/**
 * Where a channel's lowest bit lies, counted back from the last bit sent. Bits pass through a chain of
 * shift registers, so the last ones stay in output 0 of the nearest chip, and padding at the front
 * falls out of the far end.
 */
function bitsFromEnd({ driver: { layout, channelBits } }: BusPlan, channel: number): number {
  const selectBits =
    layout.family === 'register' ? Math.floor(channel / layout.channels) * layout.selectBits : 0;
  return channel * channelBits + selectBits;
}

export function encodeColumn(plan: BusPlan, levels: ArrayLike<number>): Uint8Array {
  const { driver, leds, spec } = plan;
  const { family } = driver.layout;
  const bytes = new Uint8Array(Math.ceil(plan.bits / 8));
  const order = orderOf(plan);
  const top = 2 ** driver.channelBits - 1;
  for (let led = 0; led < leds; led++) {
    if (family === 'apa102') bytes[WORD_BYTES * (led + 1)] = WORD_MARK | spec.brightness;
    for (let place = 0; place < 3; place++) {
      const count = toCount(levels[3 * led + order[place]], top);
      if (family === 'apa102') bytes[WORD_BYTES * (led + 1) + 1 + place] = count;
      else if (family === 'ws2812') bytes[3 * led + place] = count;
      else {
        const bit = bitsFromEnd(plan, 3 * led + place);
        let index = bytes.length - 1 - (bit >> 3);
        for (let rest = count << (bit & 7); rest > 0; rest >>= 8) bytes[index--] |= rest;
      }
    }
  }
  if (family === 'apa102' && spec.framing === 'datasheet') bytes.fill(0xff, WORD_BYTES * (leds + 1));
  return bytes;
}

/** Words start at the first byte that is not zero, and end at one that lacks their three 1 bits. */
function decodeWords(plan: BusPlan, bytes: Uint8Array): Drive {
  const order = orderOf(plan);
  const duties = new Float32Array(3 * plan.leds);
  const brightness = new Float32Array(plan.leds);
  let at = 0;
  while (bytes[at] === 0) at++;
  for (
    let led = 0;
    led < plan.leds && at + WORD_BYTES <= bytes.length && bytes[at] >= WORD_MARK;
    led++, at += WORD_BYTES
  ) {
    brightness[led] = (bytes[at] & FULL_BRIGHTNESS) / FULL_BRIGHTNESS;
    for (let place = 0; place < 3; place++) duties[3 * led + order[place]] = bytes[at + 1 + place] / 255;
  }
  return { duties, brightness };
}

/** The bytes may come from real firmware, so they may be too many or too few. LEDs that get none are dark. */
export function decodeDrive(plan: BusPlan, bytes: Uint8Array): Drive {
  const { layout, channelBits } = plan.driver;
  if (layout.family === 'apa102') return decodeWords(plan, bytes);
  const order = orderOf(plan);
  const top = 2 ** channelBits - 1;
  const duties = new Float32Array(3 * plan.leds);
  const byteAt = (index: number): number => (index >= 0 && index < bytes.length ? bytes[index] : 0);
  for (let channel = 0; channel < duties.length; channel++) {
    let count = byteAt(channel);
    if (layout.family === 'register') {
      const bit = bitsFromEnd(plan, channel);
      const last = bytes.length - 1 - (bit >> 3);
      count = (((byteAt(last - 2) << 16) | (byteAt(last - 1) << 8) | byteAt(last)) >> (bit & 7)) & top;
    }
    duties[channel - (channel % 3) + order[channel % 3]] = count / top;
  }
  return { duties };
}

/** The mean light of each channel. */
export function decodeColumn(plan: BusPlan, bytes: Uint8Array): Float32Array {
  const { duties, brightness } = decodeDrive(plan, bytes);
  if (brightness)
    for (let channel = 0; channel < duties.length; channel++)
      duties[channel] *= brightness[Math.floor(channel / 3)];
  return duties;
}

/**
 * How many LEDs have their word when a transfer of so many bytes ends. Each APA102 passes the data on
 * half a clock late, so after too short an end frame the far ones wait for the next transfer's clocks.
 */
export function ledsReached({ driver, leds }: BusPlan, byteCount: number): number {
  if (driver.changesOn !== 'word') return leds;
  // LED n, counted from 1, needs 32 + 32n + (n - 1)/2 clocks.
  return Math.max(0, Math.min(leds, Math.floor((8 * byteCount - 31.5) / 32.5)));
}
