import { PS_PER_US } from '../../../core/time.js';
import { counted, formatTime } from '../../../core/words.js';
import { DRIVERS } from '../../../parts/drivers.js';
import { median, mode, shareOf, steps, thinned } from '../tally.js';
import { countUntil, edgesTo, HIGH, type Frame, type Piece, type Wire } from '../trace.js';
import { statedOrder, type BusReading, type Evidence } from './reading.js';

const BIT_PS = { least: 0.9 * PS_PER_US, most: 1.9 * PS_PER_US };
const HIGH_PS = { least: 0.15 * PS_PER_US, oneFrom: 0.55 * PS_PER_US, most: 1.2 * PS_PER_US };
const FRAME_GAP_PS = 30 * PS_PER_US;

/** The frames on a wire whose pulses are timed as a WS2812's bits are, and the shortest rest between them. */
function framesOn(wire: Wire): { frames: Frame[]; restPs: number } | undefined {
  const { timesPs, levels } = wire;
  const rises = edgesTo(wire, HIGH);
  const bitPs = median(thinned(steps(rises)));
  if (rises.length < 48 || !(bitPs >= BIT_PS.least && bitPs <= BIT_PS.most)) return undefined;
  const widthsPs = steps(timesPs).filter((_, index) => levels[index] === HIGH);
  if (shareOf(thinned(widthsPs), (ps) => ps >= HIGH_PS.least && ps <= HIGH_PS.most) < 0.95) return undefined;
  const frames: Frame[] = [];
  let [from, restPs] = [0, Infinity];
  for (let to = 1; to < widthsPs.length; to++) {
    const gapPs = rises[to] - rises[to - 1];
    if (gapPs < FRAME_GAP_PS) continue;
    const bytes = new Uint8Array((to - from) >> 3);
    for (let bit = 0; bit < to - from; bit++)
      if (widthsPs[from + bit] >= HIGH_PS.oneFrom) bytes[bit >> 3] |= 0x80 >> (bit & 7);
    if ((to - from) % 8 === 0) frames.push({ atPs: rises[to - 1], bytes });
    [from, restPs] = [to, Math.min(restPs, gapPs)];
  }
  return { frames, restPs };
}

/** The same from whole bytes. */
function framesIn(pieces: readonly Piece[]): { frames: Frame[]; restPs: number } {
  const frames: Frame[] = [];
  let [from, restPs] = [0, Infinity];
  for (let to = 1; to <= pieces.length; to++) {
    const { atPs } = pieces[to - 1];
    const gapPs = (pieces[to]?.startPs ?? Infinity) - atPs;
    if (gapPs < FRAME_GAP_PS) continue;
    const own = pieces.slice(from, to);
    const bytes = own.length === 1 ? own[0].bytes : Uint8Array.from(own.flatMap((piece) => [...piece.bytes]));
    frames.push({ atPs, bytes });
    [from, restPs] = [to, Math.min(restPs, gapPs)];
  }
  return { frames, restPs };
}

/** A clock has a data line that moves between its pulses. Strips that are sent side by side move alike. */
function hasDataLine(wire: Wire, frames: readonly Frame[], others: readonly Wire[]): boolean {
  const isInside = (other: Wire, { atPs, bytes }: Frame): boolean =>
    countUntil(other.timesPs, atPs) - countUntil(other.timesPs, atPs - 8 * bytes.length * BIT_PS.least) > 0;
  const widths = new Set(
    thinned(steps(wire.timesPs).filter((_, index) => wire.levels[index] === HIGH)).map(
      (ps) => ps >= HIGH_PS.oneFrom,
    ),
  );
  return (
    widths.size === 1 &&
    others.some(
      (other) =>
        other.timesPs.length < 0.9 * wire.timesPs.length &&
        shareOf(thinned(frames), (frame) => isInside(other, frame)) > 0.2,
    )
  );
}

function strip(pin: string, frames: readonly Frame[], restPs: number, { hints }: Evidence): BusReading[] {
  const { value: length, share } = mode(frames.map(({ bytes }) => bytes.length));
  const order = statedOrder(hints, 'NEO');
  const perLed = length % 4 === 0 && (order?.length === 4 || length % 3 !== 0) ? 4 : 3;
  if (share < 0.5 || length === 0 || length % perLed !== 0) return [];
  const driver = perLed === 4 || /\bSK6812\b/.test(hints.code) ? 'sk6812' : 'ws2812b';
  const isHurried = restPs < DRIVERS[driver].pauseUs! * PS_PER_US;
  const leds = length / perLed;
  return [
    {
      keys: {
        driver,
        dataPin: pin,
        ...(order?.length === perLed && order !== 'grb' && { colorOrder: order }),
        ...(isHurried && { pause: `${Math.min(50, Math.floor(restPs / PS_PER_US))} us` }),
      },
      pins: [pin],
      leds,
      outputsPerLed: perLed,
      isOnOff: false,
      found: `${pin} drives a strip of ${counted(leds, `${driver.toUpperCase()} LED`)}.`,
      doubts: [
        ...(isHurried
          ? [
              `It rests only ${formatTime(restPs, 3)} between frames, so the strip is taken to be an older one; --set BUS.pause=280us tries a new one.`,
            ]
          : []),
        ...(perLed === 3 && length % 4 === 0 && !order
          ? [
              `${length / 4} RGBW LEDs would take the same bytes: --set ARM.color=rgbw --set ARM.leds=${length / 4}.`,
            ]
          : []),
      ],
      play(show) {
        for (const { atPs, bytes } of frames)
          for (let output = 0; output < length; output++) show(output, (bytes[output] ?? 0) / 255, atPs);
      },
    },
  ];
}

/** Strips of the WS2812's kind. */
export function readOneWire(evidence: Evidence): BusReading[] {
  const { wires, strips } = evidence.trace;
  const timed = wires.flatMap((wire) => {
    const found = framesOn(wire);
    return found && !hasDataLine(wire, found.frames, wires)
      ? strip(wire.name, found.frames, found.restPs, evidence)
      : [];
  });
  const whole = [...strips].flatMap(([pin, pieces]) => {
    const { frames, restPs } = framesIn(pieces);
    return strip(pin, frames, restPs, evidence);
  });
  return [...timed, ...whole];
}
