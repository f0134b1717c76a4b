import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { decode } from 'fast-png';
import omggif from 'omggif';
import { scratchFolder, spintwin } from '../../support/cli.js';

// Every second turn is 10 columns late.
const JUMPING = `
duration: 200 ms
rotor: { speed: 1800 rpm }
sensors: { encoder: { type: encoder, lines: 100 } }
buses: { spi: { driver: tlc5927, clock: 24 MHz } }
display: { columns: 100, content: { type: spoke, angle: 90 deg }, arms: [{ bus: spi, leds: 16 }] }
tasks: { tick: { trigger: encoder, priority: 0 } }
firmware: "int n; void tick() { n++; send(spi, n - n / 100 % 2 * 10); }"`;

/** The angle of the bright pixels in one square of a picture, clockwise from the top. */
function brightDeg(data, width, channels, size, square = 0) {
  let [x, y] = [0, 0];
  for (let at = 0; at < size * size; at++) {
    const [column, row] = [at % size, Math.floor(at / size)];
    if (data[channels * (row * width + square * size + column)] > 150)
      [x, y] = [x + column + 0.5 - size / 2, y + size / 2 - row - 0.5];
  }
  return (Math.atan2(x, y) * 180) / Math.PI;
}

describe('spintwin run --image', () => {
  const cwd = scratchFolder({ 'a.yaml': JUMPING, 'bare.yaml': 'duration: 1 s' });
  const run = (...args) => spintwin(['run', ...args], { cwd });

  it('draws the chosen moment beside the intended picture, and reports their likeness', () => {
    const flags = [
      '--intended',
      '--image-size',
      '200',
      '--shutter',
      '30 ms',
      '--image-at',
      '65 ms',
      '--json',
    ];
    const { stdout } = run('a.yaml', '--image', 'a.png', ...flags);
    const { width, data, channels } = decode(readFileSync(join(cwd, 'a.png')));
    expect(width).to.equal(400);
    expect(brightDeg(data, width, channels, 200, 0)).to.be.closeTo(91.8 + 36, 0.7);
    expect(brightDeg(data, width, channels, 200, 1)).to.be.closeTo(91.8, 0.7);
    expect(JSON.parse(stdout).image.likeness).to.equal(0);
  });

  it('animates a frame for each turn, so that the jump shows', () => {
    run('a.yaml', '--image', 'a.gif', '--image-size', '200');
    const gif = new omggif.GifReader(readFileSync(join(cwd, 'a.gif')));
    expect(gif.numFrames()).to.equal(6);
    for (let turn = 0; turn < 6; turn++) {
      const data = new Uint8Array(4 * gif.width * gif.height);
      gif.decodeAndBlitFrameRGBA(turn, data);
      expect(brightDeg(data, 200, 4, 200)).to.be.closeTo(91.8 + 36 * (turn % 2), 0.7);
    }
  });

  it('answers a slip with one message, and leaves no file', () => {
    const slips = [
      [['bare.yaml', '--image', 'no.png'], 'has no LED arms'],
      [['a.yaml', '--image', 'no.jpg'], 'End its name in .png'],
      [['a.yaml', '--image', 'no.png', '--image-at', '2 s'], "up to the run's end, 200 ms"],
      [['a.yaml', '--image', 'no.gif', '--image-at', '10 ms'], 'no whole turn'],
    ];
    for (const [args, message] of slips) {
      const { status, stderr } = run(...args);
      expect(status).to.equal(2);
      expect(stderr).to.include(message);
    }
    expect(readdirSync(cwd).filter((name) => name.startsWith('no.'))).to.eql([]);
  });
});
