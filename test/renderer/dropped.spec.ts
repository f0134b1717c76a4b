import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { recordingHeader } from '../../hw-bridge/recording.js';
import { inspectFile } from '../../renderer/workers/dropped.js';

const SIMSO = readFileSync(new URL('../reference/data/simso-sample.xml', import.meta.url), 'utf8');
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

describe('telling what a dropped file is', () => {
  for (const [what, kind, name, content] of [
    ['a recording of one line', 'recording', 'run.json', recordingHeader('COM3')],
    ['a JSON scenario', 'scenario', 'mine.json', '{ "duration": "1 s" }'],
    ['a SimSo set', 'task-set', 'set.xml', SIMSO],
    ['a long SimSo set in UTF-16', 'task-set', 'set.xml', utf16(`${SIMSO}<!-- ${'µ'.repeat(9000)} -->`)],
    ['a loop alone', 'firmware', 'pov.ino', 'void loop() {}'],
    ['a model with a setup', 'firmware', 'pov.c', 'void setup() {}\n// int main() {}'],
    ['a plain AVR program', 'sketch', 'pov.c', '#include <avr/io.h>\nint main(void)\n{ for (;;); }'],
    ['a PlatformIO source', 'sketch', 'main.cpp', 'void setup() {}\nvoid loop() {}'],
    ['a sketch from before Arduino 1.0', 'sketch', 'Globe.pde', 'void setup() {}\nvoid loop() {}'],
    ['a C file with no function', 'table', 'logo.c', 'const uint8_t logo[] = { 1, 2 };'],
    ['raw bytes', 'table', 'logo.bin', Uint8Array.of(0, 1, 2)],
    ['a log', 'capture', 'monitor.txt', '33333\n33334\n'],
  ]) {
    it(`takes ${what} for a ${kind}`, async () => {
      expect((await inspectFile(new File([content], name))).kind).to.equal(kind);
    });
  }
});
