// Where the Arduino IDE, arduino-cli and PlatformIO keep their files, by their own settings and defaults.
import { homedir } from 'node:os';
import { basename, join, parse } from 'node:path';
import { entriesOf, isFile, isFolder, TextReader } from './disk.js';

export interface ToolFolders {
  /** Each has `packages/`, from the Boards Manager. */
  readonly arduinoData: readonly string[];
  /** Each may have `libraries/` and `hardware/`. */
  readonly sketchbooks: readonly string[];
  /** Installations of the Arduino IDE 1, which brings a compiler, a core and libraries. */
  readonly ides: readonly string[];
  readonly platformio: { readonly packages: string; readonly platforms: string; readonly libraries: string };
}

/** Folders that are named for their versions. */
export const newestFirst = (folder: string, prefix = ''): string[] =>
  entriesOf(folder)
    .filter((path) => basename(path).startsWith(prefix))
    .toSorted((a, b) => b.localeCompare(a, 'en', { numeric: true }));

const atHome = (...paths: string[]): string[] => paths.map((path) => join(homedir(), path));
const given = (...paths: (string | undefined)[]): string[] => paths.filter((path): path is string => !!path);

const settingsIn = (files: readonly string[], pattern: RegExp): string[] =>
  files
    .filter(isFile)
    .flatMap((file) => pattern.exec(new TextReader().readIfSound(file) ?? '')?.[1].trim() ?? []);

function ideFolders(): string[] {
  const { ProgramFiles, 'ProgramFiles(x86)': programFiles32 } = process.env;
  const unpacked = [homedir(), '/opt'].flatMap((folder) => newestFirst(folder, 'arduino-1'));
  return [
    ...given(programFiles32, ProgramFiles).map((folder) => join(folder, 'Arduino')),
    ...['/', homedir()].map((folder) => join(folder, 'Applications/Arduino.app/Contents/Java')),
    ...unpacked,
    '/usr/local/share/arduino',
    '/usr/share/arduino',
  ];
}

function platformioFolders(): ToolFolders['platformio'] {
  const { env, platform } = process;
  const onDrive = join(parse(homedir()).root, '.platformio');
  const usual = platform === 'win32' && isFolder(onDrive) ? onDrive : join(homedir(), '.platformio');
  const core = env.PLATFORMIO_CORE_DIR || usual;
  return {
    packages: env.PLATFORMIO_PACKAGES_DIR || join(core, 'packages'),
    platforms: env.PLATFORMIO_PLATFORMS_DIR || join(core, 'platforms'),
    libraries: env.PLATFORMIO_GLOBALLIB_DIR || join(core, 'lib'),
  };
}

export function toolFolders(): ToolFolders {
  const { env } = process;
  const ides = ideFolders();
  const portable = ides.map((folder) => join(folder, 'portable'));
  const statedData = given(env.ARDUINO_DIRECTORIES_DATA, env.ARDUINO_DATA_DIR);
  const usualData = [
    ...given(env.LOCALAPPDATA).map((folder) => join(folder, 'Arduino15')),
    ...atHome('.arduino15', 'Library/Arduino15'),
    ...atHome('snap/arduino/current/.arduino15', 'snap/arduino-cli/current/.arduino15'),
    ...portable,
  ];
  const inData = (name: string): string[] => [...statedData, ...usualData].map((data) => join(data, name));
  const configs = [
    ...given(env.ARDUINO_CONFIG_FILE),
    ...atHome('.arduinoIDE/arduino-cli.yaml'),
    ...inData('arduino-cli.yaml'),
  ];
  return {
    arduinoData: [...statedData, ...settingsIn(configs, /^ +data: *["']?([^"'\n]+)/m), ...usualData],
    sketchbooks: [
      ...given(env.ARDUINO_DIRECTORIES_USER, env.ARDUINO_SKETCHBOOK_DIR),
      ...settingsIn(configs, /^ +user: *["']?([^"'\n]+)/m),
      ...settingsIn(inData('preferences.txt'), /^sketchbook\.path=(.+)/m),
      ...atHome('Arduino', 'Documents/Arduino', 'OneDrive/Documents/Arduino', 'sketchbook'),
      ...portable.map((folder) => join(folder, 'sketchbook')),
    ],
    ides,
    platformio: platformioFolders(),
  };
}
