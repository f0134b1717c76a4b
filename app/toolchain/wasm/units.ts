// The source files of a build, each with its flags: the core's, the bundled libraries' and the builder's.
import { FAMILIES, type SketchChip } from '../../../sim/parts/chips-32.js';
import { keyOf } from '../cache.js';
import type { Project } from '../project/types.js';
import type { Unit } from './objects.js';
import { reachedFiles, type OwnFiles } from './own-files.js';
import { macrosOf } from './platforms.js';

/** What gcc lets pass, as the Arduino cores call it. */
const LENIENT =
  'c++11-narrowing register reserved-user-defined-literal address-of-temporary int-conversion implicit-function-declaration implicit-int incompatible-pointer-types return-mismatch invalid-constexpr non-pod-varargs missing-template-arg-list-after-template-kw';
const STRICT = ['-Wall', '-Wextra'];
/** The project's macros that the core itself heeds. */
const CORE_MACROS = ['ARDUINO_USB_CDC_ON_BOOT', 'BOARD_HAS_PSRAM', 'USBCON'];
/** Sites are positive 32-bit numbers. */
const MOST_UNITS = 32767;
/** A library's is left out. It is mostly for one chip, with C for the others. */
export const ASSEMBLY = /\.s$/i;
const HARDWARE_UNIT = 'core/made/hardware.cpp';

const defining = (macros: Readonly<Record<string, string>>): string[] =>
  Object.entries(macros).map(([name, value]) => `-D${name}=${value}`);
const searching = (folders: readonly string[]): string[] => folders.map((folder) => `-I${folder}`);

/** In the order that their constructors run. The hardware's files are joined, since each unit takes a while to start. */
export function planUnits(project: Project, own: OwnFiles, texts: Map<string, string>): Unit[] {
  const family = FAMILIES[project.chip as SketchChip];
  const reached = [...reachedFiles(own, project.outsideHeaders)];
  const sourcesIn = (folder: string): string[] =>
    [...own.texts.keys()].filter((name) => name.startsWith(`${folder}/`) && name.endsWith('.cpp'));
  const hasRtos = family === 'esp32' || reached.includes('core/freertos/FreeRTOS.h');
  const hardware = ['arduino', family, ...(hasRtos ? ['freertos'] : [])].flatMap((folder) =>
    sourcesIn(`core/${folder}`),
  );
  const text = hardware.find((name) => name.endsWith('/text.cpp'))!;
  texts.set(
    HARDWARE_UNIT,
    `${hasRtos ? '#define SPINTWIN_RTOS\n' : ''}${hardware.map((name) => (name === text ? '' : `#include "/${name}"\n`)).join('')}`,
  );

  const platform = defining(macrosOf(project));
  const heeded = Object.entries(project.macros).filter(([name]) => CORE_MACROS.includes(name));
  const coreFlags = [
    ...STRICT,
    ...platform,
    ...defining(Object.fromEntries(heeded)),
    ...searching(own.coreFolders),
  ];
  const flags = [
    '-w',
    ...LENIENT.split(' ').map((warning) => `-Wno-${warning}`),
    ...platform,
    ...defining(project.macros),
    ...project.includeFolders
      .filter((folder) => folder.startsWith('sketch'))
      .flatMap((folder) => ['-iquote', folder]),
    ...searching([...own.coreFolders, ...own.libraryFolders, ...project.includeFolders, '.']),
  ];
  const standard = project.dialect.some((flag) => /^-std=\w+\+\+2/.test(flag)) ? 'gnu++20' : 'gnu++17';
  const bundled = own.libraryFolders
    .filter((folder) => reached.some((name) => name.startsWith(`${folder}/`)))
    .flatMap(sourcesIn);
  const numbers = new Set<number>();
  const unit = (name: string, kind: Unit['kind'], unitFlags: string[], cppStandard = standard): Unit => {
    let number = parseInt(keyOf(name).slice(0, 8), 16);
    while (numbers.has((number = 1 + (number % MOST_UNITS))));
    numbers.add(number);
    return { name, number, kind, flags: unitFlags, standard: name.endsWith('.c') ? 'gnu17' : cppStandard };
  };
  return [
    unit(HARDWARE_UNIT, 'hardware', coreFlags, 'gnu++17'),
    unit(text, 'library', coreFlags, 'gnu++17'),
    ...bundled.map((name) => unit(name, 'library', flags)),
    ...project.units
      .filter((name) => !ASSEMBLY.test(name))
      .toSorted((a, b) => Number(a.startsWith('sketch/')) - Number(b.startsWith('sketch/')))
      .map((name) => unit(name, 'own', flags)),
  ];
}
