import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { encode } from 'fast-png';
import { scratchFolder, spintwin } from '../../support/cli.js';

// Red and green above, blue and white below; so clockwise from the top: green, white, blue, red.
const PICTURE = encode({
  width: 2,
  height: 2,
  channels: 3,
  data: Uint8Array.of(255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 255),
});
const SIZE = ['--leds', '2', '--step', '90 deg'];
const STRICT = ['-Wall', '-Wextra', '-Werror', '-pedantic', '-std=c99'];
const SCENARIO = `
name: "a */ int injected = ; /* ??/\\n#error spintwin-table: format=1-bit \\\\"
duration: 1 s
buses: { spi: { driver: sk9822, clock: 8 MHz } }
display: { columns: 4, content: a.png, arms: [{ bus: spi, leds: 1 }] }`;

describe('spintwin table', () => {
  const cwd = scratchFolder({ 'a.png': PICTURE, 's.yaml': SCENARIO });
  const table = (...args) => spintwin(['table', ...args], { cwd });
  const tool = (name, ...args) => execFileSync(name, args, { cwd });

  function compiledBytes(header) {
    writeFileSync(
      join(cwd, 'main.c'),
      `#include <stdio.h>\n#include "${header}"\nint main(void) { return !fwrite(picture, sizeof picture, 1, stdout); }\n`,
    );
    tool('gcc', ...STRICT, 'main.c', '-o', 'main');
    return tool(join(cwd, 'main')).toString('hex');
  }

  it('writes a header that gcc compiles to the bytes of the picture, as the raw file has them', () => {
    const { stdout } = table('a.png', ...SIZE, '--format', 'rgb565', '--progmem', '-o', 'a.h', '--json');
    expect(JSON.parse(stdout)).to.include({ columns: 4, stepDeg: 90, leds: 2, bytes: 16 });
    expect(compiledBytes('a.h')).to.equal('e007e007' + 'ffffffff' + '1f001f00' + '00f800f8');
    table('a.png', ...SIZE, '--format', 'rgb565', '-o', 'a.bin');
    expect(readFileSync(join(cwd, 'a.bin'), 'hex')).to.equal(compiledBytes('a.h'));
  });

  it("puts a PROGMEM table in an AVR's flash", () => {
    table(
      'a.png',
      ...SIZE,
      '--format',
      '3-bit',
      '--direction',
      'ccw',
      '--progmem',
      '--name',
      'logo',
      '-o',
      'logo.h',
    );
    writeFileSync(
      join(cwd, 'avr.c'),
      '#include "logo.h"\nuint8_t at(int column) { return pgm_read_byte(&logo[column][0]); }\n',
    );
    tool('avr-gcc', '-mmcu=atmega328p', '-Wall', '-Werror', '-Os', '-c', 'avr.c');
    tool('avr-objcopy', '-O', 'binary', '-j', '.progmem.data', 'avr.o', 'flash.bin');
    expect([...readFileSync(join(cwd, 'flash.bin'))]).to.eql([
      0b10010000, 0b00100100, 0b11111100, 0b01001000,
    ]);
  });

  it("frames a scenario's content for its bus, and keeps its name inside the comment", () => {
    writeFileSync(join(cwd, 's.h'), table('s.yaml', '--format', 'framed').stdout);
    expect(compiledBytes('s.h')).to.equal(
      ['00ff00', 'ffffff', 'ff0000', '0000ff'].map((bgr) => `00000000ff${bgr}ffffffff`).join(''),
    );
  });

  it('answers a slip with one message, and writes over no input', () => {
    const slips = [
      [['a.png'], 'Add --leds'],
      [['a.png', ...SIZE, '--format', 'rgb56'], 'Did you mean "rgb565"?'],
      [['a.png', ...SIZE, '--name', 'int'], 'cannot name an array'],
      [['s.yaml', '--leds', '3'], '--leds does not go with a scenario'],
      [['s.yaml', '-o', 'a.png'], 'not written over'],
    ];
    for (const [args, message] of slips) {
      const { status, stdout, stderr } = table(...args);
      expect([status, stdout]).to.eql([2, '']);
      expect(stderr)
        .to.include(message)
        .and.match(/^error: .*\n$/);
    }
  });
});
