// The compiler's and the linker's complaints, where a sketch's builder needs more than their words.
import { InputError, type Place } from '../../../sim/core/errors.js';
import { WAY_ROUND_REGISTERS } from '../../../sim/processors/sketch/program.js';
import { bareCode } from '../../../sim/scenario/source-text/c-text.js';
import { compileError } from '../compile-error.js';
import type { Project } from '../project/types.js';
import { ASSEMBLY } from './units.js';

const REGISTER = new RegExp(
  `^(${[
    // ESP32, RP2040
    'GPIO|SPI[0-3]|GPSPI[23]|TIMERG[01]|I2S[01]|RMT|LEDC|\\w+_REG|REG_[A-Z_]+|(SET|CLEAR)_PERI_REG\\w*|\\w+_hw',
    // Teensy
    'GPIO\\w+_(P[DSCT][ODI]R|DR\\w*|GDIR|PSR)|CORE_PIN\\d+_\\w+|(L?P?SPI|FTM|PIT|SIM|CCM|IOMUXC|FLEXIO|DMA|GPT|PORT[A-E]|ARM)\\d?_[A-Z\\d_]+|KINETISK_\\w+|IMXRT_\\w+',
    // STM32, SAMD, any Cortex
    'GPIO[A-K]|RCC|AFIO|EXTI|DMA\\d\\w*|PORT|PORT_IOBUS|GCLK|PM|EIC|DMAC|TCC?\\d|SERCOM\\d|SysTick|DWT|SCB|NVIC|CoreDebug',
    // AVR
    '(PORT|DDR|PIN)[A-L]|(TCCR|TCNT|OCR|ICR|TIMSK|TIFR)\\d[A-C]?|SP[CSD]R|EI(CRA|MSK)|SREG',
  ].join('|')})$`,
);
const UNMODELLED_HARDWARE =
  /^(hardware\/(pio|interp|structs\/\w+)|driver\/(i2s|rmt|mcpwm|pcnt|parlio)\w*|(soc|hal|rom|esp_private)\/\w+|\w+\.pio|DMAChannel|OctoWS2811)\.h/;

function placeOfWord({ files, origins }: Project, word: string, unit: string): Place | undefined {
  const names = Object.keys(origins).toSorted(
    (a, b) => Number(unit.startsWith(b)) - Number(unit.startsWith(a)),
  );
  const pattern = new RegExp(`\\b${word.replace(/\W/g, '\\$&')}\\b`);
  for (const name of names) {
    const lines = bareCode(files[name]).split('\n');
    // A use is indented, and a declaration seldom is.
    const index = [
      lines.findIndex((line) => /^\s|\{/.test(line) && pattern.test(line)),
      lines.findIndex((line) => pattern.test(line)),
    ].find((at) => at >= 0);
    if (index !== undefined) return { file: origins[name], line: index + 1 };
  }
  return undefined;
}

function linkError(project: Project, output: string): InputError | undefined {
  const [, unit, missing] = /error: (.+?): undefined symbol: (.+)/.exec(output) ?? [];
  const [, doubled] = /error: duplicate symbol: (.+)/.exec(output) ?? [];
  const [, mismatched] = /signature mismatch: (.+)/.exec(output) ?? [];
  const symbol = missing ?? doubled ?? mismatched;
  if (!symbol) return undefined;
  const users = [...output.matchAll(/>>> defined .*in (.+)/g)]
    .slice(0, 2)
    .map(([, name]) => name.replace(/\.ino\.cpp$/, '.ino'));
  const place = placeOfWord(project, /(\w+)(\(.*|$)/.exec(symbol)?.[1] ?? symbol, unit ?? users[1] ?? '');
  const where = users.map((name) => project.origins[name] ?? name).join(' and in ');
  const assembly = project.units.find(
    (name) => missing && ASSEMBLY.test(name) && project.files[name].includes(missing),
  );
  if (assembly)
    return new InputError(
      `${missing} is assembly for the real chip, in ${project.origins[assembly]}.`,
      'Give its library a stand-in: see docs/extending.md.',
      place,
    );
  if (missing)
    return new InputError(
      `${missing} is used, but nothing defines it.`,
      'Add its file to the project, or its library to firmware.libraries.',
      place,
    );
  if (doubled)
    return new InputError(
      `${doubled} is defined twice: in ${where}.`,
      'Keep one, or make each static.',
      place,
    );
  return new InputError(
    `${mismatched} is declared in two ways: in ${where}.`,
    'Give both the same parameters and result.',
    place,
  );
}

export function explainFailure(project: Project, output: string): InputError {
  const text = output.replace(/^(In file included from )?\.?\//gm, '$1');
  const error = linkError(project, text) ?? compileError(project, text);
  const first = text.split('\n').find((line) => /\berror: /.test(line)) ?? '';
  const name = /undeclared (?:identifier|function) '(\w+)'/.exec(first)?.[1] ?? '';
  const header = /'(.+)' file not found/.exec(first)?.[1] ?? '';
  // A library is not the builder's to change.
  const library = /^libraries\/([^/]+)/.exec(first)?.[1];
  const standIn =
    library && `If ${library} drives the chip's hardware itself, give it a stand-in: see docs/extending.md.`;
  const refusal = (problem: string, fix: string): InputError =>
    new InputError(problem, standIn ?? fix, error.place);
  if (REGISTER.test(name) || /spintwin_register|'(dma_hw_t|spi_inst)'/.test(first))
    return refusal(`This reaches ${name || 'a register'} directly.`, WAY_ROUND_REGISTERS);
  if (/\b(asm|in asm)\b|invalid (instruction|(input|output) constraint)/.test(first))
    return refusal('This is assembly for the real chip.', WAY_ROUND_REGISTERS);
  if (UNMODELLED_HARDWARE.test(header))
    return refusal(
      `${header} drives hardware that is not modelled.`,
      'Put it under #ifndef SPINTWIN, with SPI, digitalWrite() or an LED library under #else.',
    );
  return error.fix ? error : new InputError(error.problem, standIn, error.place);
}
