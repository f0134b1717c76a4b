// The real browser, compilers and decoders that the tests run.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { say, SET_UP } from './checkout.mjs';

const onPath = (command) =>
  (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, command)));
const succeeds = (command, ...args) => spawnSync(command, args, { stdio: 'ignore' }).status === 0;
const hasHeader = (compiler, header) => succeeds(compiler, '-E', '-include', header, '-x', 'c', '/dev/null');

/** By Debian's name: whether it is there. */
const PACKAGES = {
  chromium: () => onPath('chromium'),
  gcc: () => onPath('gcc'),
  'libc6-dev': () => hasHeader('gcc', 'stdio.h'),
  make: () => onPath('make'),
  'gcc-avr': () => onPath('avr-gcc'),
  'avr-libc': () => hasHeader('avr-gcc', 'avr/version.h'),
  'arduino-core-avr': () => existsSync('/usr/share/arduino/hardware/arduino/avr/cores/arduino'),
  socat: () => onPath('socat'),
  'sigrok-cli': () => onPath('sigrok-cli'),
  gtkwave: () => onPath('vcd2fst'),
};

const missing = () => Object.keys(PACKAGES).filter((name) => !PACKAGES[name]());

/** Installs what is missing where that needs no password, and names the rest. */
export function installTestTools() {
  let names = missing();
  if (names.length === 0) return;
  const isRoot = process.getuid?.() === 0;
  if (onPath('apt-get') && (isRoot || succeeds('sudo', '-n', 'true'))) {
    say(`installing what the tests need: ${names.join(' ')}`);
    const apt = [
      ...(isRoot ? [] : ['sudo', '-n']),
      'env',
      'DEBIAN_FRONTEND=noninteractive',
      'apt-get',
      '-qq',
      '-o',
      'DPkg::Lock::Timeout=300',
    ];
    for (const step of [['update'], ['install', '-y', '--no-install-recommends', ...names]]) {
      spawnSync(apt[0], [...apt.slice(1), ...step], SET_UP);
    }
    names = missing();
  }
  if (names.length > 0)
    say(`some tests cannot pass without these Debian packages:\n  sudo apt-get install ${names.join(' ')}`);
}
