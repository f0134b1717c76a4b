// What the real cores' build recipes define, and the headers that are made from a board's data.
import { sketchBoard } from '../../../sim/parts/boards-32.js';
import { FAMILIES, type Family, type SketchChip } from '../../../sim/parts/chips-32.js';
import { CHIPS } from '../../../sim/parts/chips.js';
import { COSTS } from '../../../sim/processors/model/firmware/costs.js';
import type { Setting } from '../project/types.js';
import type { Architecture32 } from './cycles.js';

const FAMILY_MACROS: Readonly<Record<Family, string>> = {
  esp32: 'ESP32=ESP32 ARDUINO_ARCH_ESP32 ESP_PLATFORM ESP_ARDUINO_VERSION_MAJOR=3 ESP_IDF_VERSION_MAJOR=5',
  rp2040: 'ARDUINO_ARCH_RP2040 ARDUINO_RASPBERRY_PI_PICO TARGET_RP2040 PICO_RP2040',
  teensy: 'TEENSYDUINO=159 CORE_TEENSY',
  stm32:
    'ARDUINO_ARCH_STM32 STM32F1 STM32F1xx STM32F103xB STM32_CORE_VERSION_MAJOR=2 STM32_CORE_VERSION=0x02080000',
  samd: 'ARDUINO_ARCH_SAMD ARDUINO_SAMD_ZERO __SAMD21G18A__ __SAMD21__',
};

const CHIP_MACROS: Readonly<Partial<Record<SketchChip, string>>> = {
  teensy31: '__MK20DX256__ ARDUINO_TEENSY31 ARDUINO_TEENSY32 KINETISK',
  teensy41: '__IMXRT1062__ ARDUINO_TEENSY41',
};

/** Of newlib, the chips' C library. Libraries for the time of day look for the first. */
const NEWLIB_MACROS = '__time_t_defined M_TWOPI=6.283185307179586';

export const architectureOf = (chip: SketchChip): Architecture32 =>
  CHIPS[chip].architecture as Architecture32;

export function macrosOf({ chip: name, board, clockHz, framework }: Setting): Record<string, string> {
  const chip = name as SketchChip;
  const { cores, spi, clockHz: usualHz } = CHIPS[chip];
  const costs = COSTS[architectureOf(chip)];
  const words = [
    FAMILY_MACROS[FAMILIES[chip]],
    NEWLIB_MACROS,
    CHIP_MACROS[chip] ?? (FAMILIES[chip] === 'esp32' ? `CONFIG_IDF_TARGET_${chip.toUpperCase()}` : ''),
    // The Pico W has all that the Pico has.
    chip === 'rp2040' && /w$/i.test(board ?? 'w') ? 'ARDUINO_RASPBERRY_PI_PICO_W' : '',
    framework === 'arduino' ? 'ARDUINO=10819' : '',
    `SPINTWIN F_CPU=${Math.round(clockHz ?? usualHz)}L SPINTWIN_CORES=${cores} SPINTWIN_SPI_GAP_CLOCKS=${spi!.gapClocks}`,
    `SPINTWIN_MICROS_CYCLES=${costs.micros} SPINTWIN_MILLIS_CYCLES=${costs.millis} SPINTWIN_PRINT_CYCLES=${costs.print}`,
  ].flatMap((text) => text.split(' ').filter(Boolean));
  return Object.fromEntries(words.map((word) => [word.split('=')[0], word.split('=')[1] ?? '1']));
}

/** The names of pins. Only where the real cores have a macro is it one, since a sketch may use such a name itself. */
export function pinsHeader({ chip, board }: Setting): string {
  const { constants, pins } = sketchBoard(chip as SketchChip, board);
  const lines = Object.entries(constants).map(([name, pin]) => {
    if (name === 'LED_BUILTIN') return `#ifndef ${name}\n#define ${name} ${pin}\n#endif`;
    return /^P[A-C]\d/.test(name)
      ? `#define ${name} ${pin}\n#define ${name.slice(0, 2)}_${name.slice(2)} ${pin}`
      : `SPINTWIN_PIN(${name}, ${pin});`;
  });
  return `#pragma once
#ifdef __cplusplus
#define SPINTWIN_PIN(NAME, NUMBER) constexpr uint8_t NAME = NUMBER
#else
#define SPINTWIN_PIN(NAME, NUMBER) enum { NAME = NUMBER }
#endif
#define SPINTWIN_PIN_COUNT ${1 + Math.max(...pins.values())}
#define NUM_DIGITAL_PINS SPINTWIN_PIN_COUNT
${lines.join('\n')}
`;
}

/** B0 to B11111111. */
export const binaryHeader = (): string =>
  `#pragma once\n${Array.from({ length: 510 }, (_, index) => (index + 2).toString(2).slice(1))
    .map((digits) => `#define B${digits} 0b${digits}\n`)
    .join('')}`;
