import type { Board } from './boards.js';
import type { SketchChip } from './chips-32.js';

type Names = Readonly<Record<string, number>>;

/** A board that runs sketches. A pin's number is the one that the sketch uses. */
export interface SketchBoard extends Board {
  /** The names that its Arduino core defines for pins: A0, MOSI, LED_BUILTIN. */
  readonly constants: Names;
}

interface Pinning {
  readonly title: string;
  readonly count: number;
  /** What may stand before a pin's number. The first is the spelling of messages. */
  readonly prefixes: readonly string[];
  readonly constants: Names;
}

const range = (first: number, count: number): number[] => Array.from({ length: count }, (_, i) => first + i);
const numbered = (prefix: string, pins: readonly number[]): Names =>
  Object.fromEntries(pins.map((pin, index) => [`${prefix}${index}`, pin]));
const buses = (MOSI: number, MISO: number, SCK: number, SS: number, SDA: number, SCL: number): Names => ({
  MOSI,
  MISO,
  SCK,
  SS,
  SDA,
  SCL,
});
const esp = (title: string, count: number, LED_BUILTIN: number, analog: number[], rest: Names): Pinning => ({
  title,
  count,
  prefixes: ['GPIO', '', 'IO', 'G', 'D'],
  constants: { LED_BUILTIN, ...numbered('A', analog), ...rest },
});
const plain = (title: string, count: number, analog: number[], rest: Names): Pinning => ({
  title,
  count,
  prefixes: ['D', ''],
  constants: { LED_BUILTIN: 13, ...numbered('A', analog), ...rest },
});

const STM32_PORTS = ['PA', 'PB', 'PC'].map((port, index) => numbered(port, range(16 * index, 16)));

const PINNINGS: Readonly<Record<SketchChip, Pinning>> = {
  esp32: esp('ESP32', 40, 2, [36, 37, 38, 39, 32, 33, 34, 35], {
    ...buses(23, 19, 18, 5, 21, 22),
    A10: 4,
    A11: 0,
    A12: 2,
    A13: 15,
    A14: 13,
    A15: 12,
    A16: 14,
    A17: 27,
    A18: 25,
    A19: 26,
    ...numbered('T', [4, 0, 2, 15, 13, 12, 14, 27, 33, 32]),
  }),
  esp32s2: esp('ESP32-S2', 47, 15, range(1, 20), buses(35, 37, 36, 34, 8, 9)),
  esp32s3: esp('ESP32-S3', 49, 48, range(1, 20), buses(11, 13, 12, 10, 8, 9)),
  esp32c3: esp('ESP32-C3', 22, 8, range(0, 6), buses(6, 5, 4, 7, 8, 9)),
  esp32c6: esp('ESP32-C6', 31, 8, range(0, 7), buses(19, 20, 21, 18, 23, 22)),
  rp2040: {
    title: 'RP2040',
    count: 30,
    prefixes: ['GP', '', 'GPIO', 'D'],
    constants: {
      LED_BUILTIN: 25,
      ...numbered('A', range(26, 4)),
      ...numbered('D', range(0, 30)),
      ...buses(19, 16, 18, 17, 4, 5),
    },
  },
  teensy31: plain('Teensy 3.1', 41, [...range(14, 10), ...range(34, 4), 40], buses(11, 12, 13, 10, 18, 19)),
  teensy41: plain('Teensy 4.1', 55, [...range(14, 14), ...range(38, 4)], buses(11, 12, 13, 10, 18, 19)),
  stm32f103: {
    title: 'STM32F103',
    count: 48,
    prefixes: [],
    constants: Object.assign({}, ...STM32_PORTS, numbered('A', [...range(0, 8), 16, 17]), {
      LED_BUILTIN: 45,
      ...buses(7, 6, 5, 4, 23, 22),
    }),
  },
  samd21: plain('SAMD21', 44, range(14, 7), buses(23, 22, 24, 16, 20, 21)),
};

/** Seeed's XIAO boards number their eleven pins alike, whatever the chip's own numbers. */
const xiao = (pins: number[], LED_BUILTIN: number, analog = pins): Names => ({
  ...numbered('D', pins),
  ...numbered('A', analog),
  ...buses(pins[10], pins[9], pins[8], pins[7], pins[4], pins[5]),
  LED_BUILTIN,
});

/** Boards whose names for pins are not their chip's usual ones. */
const VARIANTS: readonly (readonly [SketchChip, RegExp, Names])[] = [
  ['esp32s3', /xiao/i, xiao([1, 2, 3, 4, 5, 6, 43, 44, 7, 8, 9], 21)],
  ['esp32c3', /xiao/i, xiao([2, 3, 4, 5, 6, 7, 21, 20, 8, 9, 10], 10, [2, 3, 4, 5])],
  ['esp32c6', /xiao/i, xiao([0, 1, 2, 21, 22, 23, 16, 17, 19, 20, 18], 15, [0, 1, 2])],
  ['rp2040', /xiao/i, xiao([26, 27, 28, 29, 6, 7, 0, 1, 2, 4, 3], 17, [26, 27, 28, 29])],
  ['samd21', /xiao/i, xiao(range(0, 11), 13)],
  ['samd21', /mkr/i, { ...buses(8, 10, 9, 4, 11, 12), ...numbered('A', range(15, 7)), LED_BUILTIN: 6 }],
  ['samd21', /nano_33/i, buses(11, 12, 13, 10, 18, 19)],
];

/** `board` is PlatformIO's or Arduino's name for it, where the project gives one. */
export function sketchBoard(chip: SketchChip, board = ''): SketchBoard {
  const { title, count, prefixes, constants: usual } = PINNINGS[chip];
  const constants = { ...usual, ...VARIANTS.find(([own, name]) => own === chip && name.test(board))?.[2] };
  const spellings = prefixes.flatMap((prefix) =>
    Object.entries(numbered(prefix, range(0, count))).filter(([name]) => !(name in constants)),
  );
  const pins = new Map([...spellings, ...Object.entries(constants)]);
  const [names, numbers] = [[...pins.keys()], [...pins.values()]];
  const nameOf = (pin: number): string => names[numbers.indexOf(pin)];
  return {
    title,
    pins,
    constants,
    spelling: `Use the sketch's spelling: ${nameOf(0)} to ${nameOf(count - 1)}, or A0 and on.`,
    spi: { data: nameOf(constants.MOSI), clock: nameOf(constants.SCK) },
    i2c: { data: nameOf(constants.SDA), clock: nameOf(constants.SCL) },
    supplyVolts: 3.3,
  };
}

export const BOARDS_32 = Object.fromEntries(
  Object.keys(PINNINGS).map((chip) => [chip, sketchBoard(chip as SketchChip)]),
) as Readonly<Record<SketchChip, SketchBoard>>;
