import { expect } from 'chai';
import { encode } from 'fast-png';
import { ARM, shown, spinner } from './support.js';

const DEEP = { bus: { driver: 'tlc5955' }, display: { colorBits: 16 } };
const FULL_ARM = { bus: 'spi', leds: 10, innerRadius: '5 mm', pitch: '10 mm' };

function png(width, height, pixel) {
  const data = Uint8Array.from(
    Array.from({ length: width * height }, (_, at) => pixel(at % width, Math.floor(at / width))).flat(),
  );
  return encode({ width, height, data, channels: data.length / width / height });
}
const pictured = (bytes, keys = {}, rest = {}) =>
  shown(
    spinner({
      ...DEEP,
      arms: [FULL_ARM],
      content: { file: 'a.png', ...keys },
      files: { 'a.png': bytes },
      ...rest,
    }),
  );
const QUARTERS = png(
  2,
  2,
  (x, y) =>
    [
      [255, 0, 0],
      [0, 255, 0],
      [0, 0, 255],
      [255, 255, 255],
    ][2 * y + x],
);

describe('content', () => {
  it("starts straight up and goes round in the display's direction", () => {
    const colors = (direction) =>
      pictured(QUARTERS, {}, { columns: 4, display: { direction } }).map((row) => row[5].join(''));
    expect(colors('cw')).to.eql(['010', '111', '001', '100']);
    expect(colors('ccw')).to.eql(['100', '001', '111', '010']);
  });

  it('averages in linear light: fine black and white checks give half the light, not sRGB 128', () => {
    const checks = png(900, 900, (x, y) => [255 * ((x + y) % 2)]);
    for (const row of pictured(checks, {}, { columns: 12 }))
      for (const [red] of row) expect(red).to.be.closeTo(0.5, 0.02);
  });

  it('keeps area: a small square gives as much light in polar form', () => {
    const square = png(100, 100, (x, y) => [x >= 60 && x < 73 && y >= 15 && y < 28 ? 255 : 0]);
    const cellMm2 = (led) => (2 * Math.PI * (5 + 10 * led) * 10) / 36;
    const litMm2 = pictured(square, {}, { columns: 36 }).flatMap((row) =>
      row.map(([red], led) => red * cellMm2(led)),
    );
    expect(litMm2.reduce((a, b) => a + b)).to.be.closeTo(26 * 26, 10);
  });

  it('fits a wide picture by its longer side, its shorter side or its diagonal', () => {
    const wide = png(40, 30, () => [255]);
    const reach = (fit) =>
      [0, 90].map((column) =>
        pictured(wide, { fit }, { columns: 360 })[column].reduce((sum, [red]) => sum + red, 0),
      );
    const expected = { contain: [7.5, 10], cover: [10, 10], inside: [6, 8] };
    for (const [fit, leds] of Object.entries(expected))
      reach(fit).forEach((lit, axis) => expect(lit).to.be.closeTo(leds[axis], 0.05));
  });

  it('lays a transparent picture over its background', () => {
    const [red, , blue] = pictured(
      png(1, 1, () => [255, 0, 0, 51]),
      { background: 'blue' },
    )[0][0];
    expect(red).to.be.closeTo(0.2, 1e-3);
    expect(blue).to.be.closeTo(0.8, 1e-3);
  });

  it('coarsens to a source grid first', () => {
    expect(pictured(QUARTERS, { grid: 1 })[7][3].map((level) => level.toFixed(2))).to.eql([
      '0.50',
      '0.50',
      '0.50',
    ]);
  });

  it('writes round the rim with one LED and one column for each dot', () => {
    const table = shown(spinner({ content: { text: 'F' } }));
    const rows = [15, 14, 13, 12, 11, 10, 9, 8].map((led) =>
      [98, 99, 0, 1, 2].map((column) => '.#'[table[column][led][0]]).join(''),
    );
    expect(rows).to.eql(['#####', '#....', '#....', '####.', '#....', '#....', '#....', '.....']);
  });

  it('writes straight text upright', () => {
    const table = shown(
      spinner({ content: { text: 'L', layout: 'straight' }, arms: [FULL_ARM], columns: 360 }),
    );
    expect([0, 180].map((column) => table[column][6][0])).to.eql([0, 1]);
    expect([90, 270].map((column) => table[column][4][0])).to.eql([0, 1]);
  });

  it('has a test card that in 1-bit colour on 16 LEDs is unlike any mirror or turn of itself', () => {
    const table = shown(spinner({ content: null })).map((row) => row.map((rgb) => Math.max(...rgb)));
    const unlike = (other) =>
      table.flatMap((row, column) => row.filter((lit, led) => lit !== other(column)[led])).length / 1600;
    for (let shift = 0; shift < 100; shift++) {
      expect(unlike((column) => table[(100 + shift - column) % 100])).to.be.above(0.08);
      if (shift > 0) expect(unlike((column) => table[(column + shift) % 100])).to.be.above(0.08);
    }
  });

  it("cuts a voxel shape at each arm's height", () => {
    const arms = [0, 1, 2, 3].map((layer) => ({ ...ARM, height: `${10 * layer} mm` }));
    const [row] = shown(spinner({ content: 'cone', arms }));
    const outermost = arms.map((_, layer) =>
      row.slice(16 * layer, 16 * layer + 16).findLastIndex((rgb) => rgb.some(Boolean)),
    );
    // The wall lies 7/8, 5/8, 3/8 and 1/8 of the way out.
    outermost.forEach((led, layer) => expect(led).to.be.closeTo(1 + (14 * (7 - 2 * layer)) / 8, 1));
  });

  it('names the cause of a slip', () => {
    const slips = [
      ['testcard', 'Did you mean "test-card"?'],
      [{ type: 'spok' }, 'Did you mean "spoke"?'],
      [{ text: 'hi', colour: 'red' }, 'Did you mean "color"?'],
      [{ text: 'hi', color: null }, '"#ff8000" in quotes'],
      [{ text: '雪' }, 'The font has no "雪".'],
      [{ type: 'analogue-clock', time: '25:00' }, 'not a time of day'],
      [{ type: 'picture' }, 'display.content.file is missing'],
      ['gone.png', 'There is no file "gone.png"'],
    ];
    for (const [content, message] of slips) expect(() => spinner({ content })).to.throw(message);
  });
});
