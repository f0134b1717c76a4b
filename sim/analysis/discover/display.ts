// From buses that were read, to a scenario's `buses` and `display`.
import { sum } from '../../core/numbers.js';
import { figure } from '../../core/words.js';
import type { Keys } from './bench.js';
import type { BusReading } from './buses/reading.js';
import type { Hints, PinNames } from './hints.js';
import { isAcrossHub, isRimFirst, partsOf, type Part } from './picture/arms.js';
import { expose, type Rows } from './picture/exposure.js';
import { columnTurns, isWriting, slantOfLetters } from './picture/lettering.js';
import { flippedIn, isSmootherFlipped, leaningToLow } from './picture/levels.js';
import type { Remark } from './remarks.js';
import type { View } from './session.js';
import { bestOf, range } from './tally.js';
import type { Trace } from './trace.js';

const BINS = 720;
const [HUB_MM, PITCH_MM, RADIUS_MM] = [10, 3, 60];
const [LEAST_TEXT_HUB_MM, MOST_TEXT_HUB_MM] = [35, 60];

export type Shape = 'radial' | 'arc' | 'upright' | 'diameter';

interface Form {
  readonly shape: Shape;
  readonly hubMm: number;
}

const millimetres = (mm: number): string => `${figure(mm, 4)} mm`;
const degrees = (deg: number): string => `${figure(deg, 4)} deg`;

/** The wires cannot tell a shape, but a project often does. */
function shapeNamedIn({ prose }: Hints): { shape: Shape; word: string } | undefined {
  const count = (pattern: RegExp): number => prose.match(pattern)?.length ?? 0;
  const named = [
    { shape: 'arc', word: 'globe', count: count(/globe|spher(e|ical)|globus|глобус/gi) },
    { shape: 'upright', word: 'cylinder', count: count(/cylind(er|rical)|zylinder|cilindr/gi) },
    { shape: 'radial', word: 'disc', count: count(/propeller|\bfan\b|\bdis[ck]\b|wheel/gi) },
  ] as const;
  const best = bestOf(named, (candidate) => candidate.count)!;
  return best.count >= 2 && best.shape !== 'radial' ? best : undefined;
}

/** Where the dots of its letters come out about square. */
function textHubMm(rows: Rows): number {
  const middleMm = PITCH_MM / (2 * Math.PI * columnTurns(rows));
  return Math.round(
    Math.max(LEAST_TEXT_HUB_MM, Math.min(MOST_TEXT_HUB_MM, middleMm - (PITCH_MM * rows.length) / 2)),
  );
}

/** A row for each LED, from 0 for dark to 1 for the brightest. */
function lightOf(outputs: Rows, { outputsPerLed, leds }: BusReading, isLow: boolean): Rows {
  const rows = range(leds).map((led) => {
    const own = outputs.slice(led * outputsPerLed, (led + 1) * outputsPerLed);
    return own[0].map((_, bin) => sum(own.map((row) => (isLow ? 1 - row[bin] : row[bin]))));
  });
  const top = rows.reduce((most, row) => Math.max(most, ...row), 1e-9);
  return rows.map((row) => row.map((value) => value / top));
}

/** `before` LEDs of `all` lie before this part, along one arm. */
function placeOf(
  { shape, hubMm }: Form,
  before: number,
  leds: number,
  all: number,
  isReversed: boolean,
): Keys {
  const reverse = isReversed ? { reverse: true } : {};
  if (shape === 'diameter') return { shape };
  if (shape === 'radial')
    return {
      ...(hubMm + before > HUB_MM && { innerRadius: millimetres(hubMm + before * PITCH_MM) }),
      ...reverse,
    };
  const round = { shape, radius: millimetres(RADIUS_MM) };
  if (shape === 'upright')
    return { ...round, ...(before > 0 && { height: millimetres(before * PITCH_MM) }), ...reverse };
  const latitude = (led: number): string => degrees(-80 + (160 * led) / Math.max(1, all - 1));
  return { ...round, from: latitude(before), to: latitude(before + leds - 1), ...reverse };
}

function armsOf(parts: readonly Part[], form: Form, isFlipped: boolean, isEachFlipped: boolean): Keys[] {
  const line = parts.filter(({ angleDeg }) => angleDeg === undefined);
  const all = sum(line.map(({ rows }) => rows.length));
  return parts.map((part) => {
    const leds = part.rows.length;
    const before = sum(line.slice(0, Math.max(0, line.indexOf(part))).map(({ rows }) => rows.length));
    if (part.beside) {
      const radiusMm = (led: number): number =>
        form.hubMm + PITCH_MM * ((isFlipped ? leds - 1 - led : led) + 0.5);
      return {
        positions: part.beside.map((led) => [millimetres(radiusMm(led)), '0 mm', degrees(part.angleDeg!)]),
      };
    }
    const isReversed = (isFlipped !== isEachFlipped) !== (part.isReversed ?? false);
    const place = placeOf(
      form,
      isFlipped && line.includes(part) ? all - before - leds : before,
      leds,
      all,
      isReversed,
    );
    return {
      leds,
      ...(part.skip ? { skip: part.skip } : {}),
      ...(part.angleDeg ? { angle: degrees(part.angleDeg) } : {}),
      ...place,
    };
  });
}

export interface Display {
  readonly buses: Keys;
  readonly arms: readonly Keys[];
  readonly direction: 'cw' | 'ccw';
  readonly remarks: readonly Remark[];
}

export function describeDisplay(
  { buses, trace, turnPs }: View,
  atRest: Trace,
  hints: Hints,
  names: PinNames,
  givenShape?: Shape,
): Display {
  const busNames = buses.map((_, index) => (index === 0 ? 'leds' : `leds${index + 1}`));
  const outputs = buses.map((bus) => expose(bus, trace.toPs - turnPs, trace.toPs, BINS));
  const leanings = buses.map((bus, index) =>
    bus.isOnOff ? leaningToLow(bus, outputs[index], atRest, hints) : 0,
  );
  // One builder wires all LEDs alike, unless one bus clearly says otherwise.
  const areLow = leanings.map(
    (leaning, index) => buses[index].isOnOff && (Math.abs(leaning) > 0.3 ? leaning : sum(leanings)) > 0,
  );
  const straight = buses.map((bus, index) => lightOf(outputs[index], bus, areLow[index]));
  const areLsb = buses.map(
    ({ keys, isOnOff, outputsPerLed }, index) =>
      isOnOff &&
      !keys.ledPins &&
      !keys.commonOutputs &&
      outputsPerLed === 1 &&
      /LSBFIRST|DORD/.test(hints.code) &&
      isSmootherFlipped(straight[index], 8),
  );
  const light = straight.map((rows, index) => (areLsb[index] ? flippedIn(rows, 8) : rows));
  const colors = buses.map(({ keys }) =>
    (['red', 'green', 'blue'] as const).find((color) => names.nameOf(String(keys.dataPin), color)),
  );
  const areColors = buses.length > 1 && colors.every(Boolean) && new Set(colors).size === buses.length;

  const named = shapeNamedIn(hints);
  let shape = givenShape ?? named?.shape ?? 'radial';
  const canSplit = buses.map(({ keys }) => shape === 'radial' && !givenShape && !keys.commonActive);
  let parts = areColors
    ? light.map((rows, bus) => ({ bus, rows, angleDeg: bus > 0 ? 0 : undefined }))
    : partsOf(light, canSplit, buses[0].outputsPerLed > 1);
  const isAcross = isAcrossHub(parts);
  if (isAcross) [shape, parts] = ['diameter', [{ bus: 0, rows: light[0] }]];

  const line = parts.filter(({ angleDeg }) => angleDeg === undefined);
  const isEachFlipped =
    line.length > 1 &&
    line.every(({ rows }) => rows.length === line[0].rows.length) &&
    isSmootherFlipped(
      line.flatMap(({ rows }) => rows),
      line[0].rows.length,
    );
  const rows = line.flatMap((part) => (isEachFlipped ? part.rows.toReversed() : part.rows));
  const slant = shape === 'diameter' ? undefined : slantOfLetters(rows);
  const isFlat = shape === 'radial' || shape === 'diameter';
  // A globe's pictures are mostly stored from the top down. Seen from outside, a disc's top and a globe's front move opposite ways.
  const isFlipped =
    slant?.isTopFirst ?? (!isFlat || (shape === 'radial' && !isWriting(rows) && isRimFirst(rows)));
  const direction = isFlat === (slant?.isBackward ?? false) ? 'ccw' : 'cw';
  const hubMm = slant || isWriting(rows) ? textHubMm(rows) : HUB_MM;
  const arms = armsOf(parts, { shape, hubMm }, isFlipped, isEachFlipped).map((keys, index) => {
    const { bus } = parts[index];
    const color =
      { 1: areColors ? colors[bus] : 'red', 4: 'rgbw' }[buses[bus].outputsPerLed] ??
      (buses[bus].keys.ledPins ? 'rgb' : undefined);
    return { bus: busNames[bus], ...keys, ...(color && { color }) };
  });

  const remarks = buses.map((bus, index): Remark => {
    const [own, other] = areLow[index] ? ['low', 'high'] : ['high', 'low'];
    const sentences = [
      bus.found,
      ...bus.doubts,
      ...(bus.isOnOff
        ? [`A ${own} output is taken to light one; --set BUS.active=${other} gives the negative.`]
        : []),
      ...(areLsb[index]
        ? [
            'Its picture joins up best with each byte the other way round; --set BUS.bitOrder=msb undoes that.',
          ]
        : []),
    ];
    const arm = `display.arms.${parts.findIndex((part) => part.bus === index)}`;
    return {
      key: 'buses',
      text: sentences.join(' ').replaceAll('BUS', `buses.${busNames[index]}`).replaceAll('ARM', arm),
    };
  });
  const twins = parts.filter(({ angleDeg }) => angleDeg !== undefined);
  const form = isAcross
    ? 'Its two halves show one picture, so it is taken as one strip across the hub'
    : twins.length > 0 && !areColors
      ? `Its LEDs show one picture ${twins.length + 1} times, so they are taken as that many arms`
      : `The LEDs are taken as one ${shape === 'arc' ? 'arc' : `${shape} arm`}${named && !givenShape ? `, as the project speaks of a ${named.word}` : ''}`;
  const way = `, the first LED at the ${isFlat ? (isFlipped ? 'rim' : 'hub') : isFlipped ? 'top' : 'bottom'}${slant ? ', which makes its letters read' : ''}`;
  remarks.push({
    key: 'display',
    text: `${form}${shape === 'diameter' ? '' : way}. Sizes${arms.some(({ color }) => color === 'red') ? ' and the colour' : ''} are made up. --set display.arms.0.shape=${isFlat ? 'arc' : 'radial'} (or ${isFlat ? 'upright' : 'diameter'}), display.arms.0.reverse=${!('reverse' in arms[0])} and rotor.direction=${direction === 'cw' ? 'ccw' : 'cw'} change it.`,
  });
  const keysOf = ({ keys }: BusReading, index: number): Keys => ({
    ...keys,
    ...(areLow[index] && { active: 'low' }),
    ...(areLsb[index] && { bitOrder: 'lsb' }),
  });
  return {
    buses: Object.fromEntries(buses.map((bus, index) => [busNames[index], keysOf(bus, index)])),
    arms,
    direction,
    remarks,
  };
}
