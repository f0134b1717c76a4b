import { expect } from 'chai';
import { FrameStore } from '../../../sim/display/frames.js';
import { writeGif } from '../../../sim/formats/images/gif.js';
import { ARM, shown, spinner } from './support.js';

const SECOND = 1e12;
const flat = (...rgb) => ({
  width: 2,
  height: 2,
  data: new Uint8ClampedArray([1, 2, 3, 4].flatMap(() => [...rgb, 255])),
});
const litColumns = (table, led) => table.flatMap((row, column) => (row[led].some(Boolean) ? [column] : []));

describe('the frame store', () => {
  it('gives an arm the column that lies as far ahead as it is mounted', () => {
    const table = shown(
      spinner({ content: { type: 'spoke', angle: '90 deg' }, arms: [ARM, { ...ARM, angle: '36 deg' }] }),
    );
    expect([litColumns(table, 0), litColumns(table, 16)]).to.eql([[25], [15]]);
  });

  it('rounds to the colour bits of the stored table', () => {
    const grey = (colorBits) =>
      shown(spinner({ content: '#bcbcbc', bus: { driver: 'tlc5955' }, display: { colorBits } }))[0][0][0];
    expect(grey(16)).to.be.closeTo(0.5029, 1e-4);
    expect(grey(2)).to.be.closeTo(2 / 3, 1e-4);
  });

  it('keeps one frame for still content, whatever the firmware does', () => {
    const store = new FrameStore(spinner());
    const frame = store.current(0, 99);
    store.swap(SECOND);
    store.setColor(1, 0x00ff00);
    store.setColor(0, 0xffffff);
    expect(store.current(SECOND, 0)).to.equal(frame);
  });

  it('moves content on when the column wraps, but not at a small step back', () => {
    const store = new FrameStore(spinner({ content: 'rings' }));
    const ids = [0, 50, 49, 99, 0, 1, 97, 2].map((column) => store.current(0, column).id);
    expect(ids.map((id, at) => at > 0 && id !== ids[at - 1])).to.eql([
      false,
      false,
      false,
      false,
      true,
      false,
      false,
      true,
    ]);
  });

  it('waits for swap once the firmware swaps by hand, and leaves old frames as they were', () => {
    const scenario = spinner({ content: 'rings' });
    const store = new FrameStore(scenario);
    store.swapByHand();
    const first = store.current(0, 99);
    expect(store.current(0, 0)).to.equal(first);
    store.swap(0);
    expect(shown(scenario, store.current(0, 1))[0].slice(1)).to.eql(shown(scenario, first)[0].slice(0, -1));
  });

  it("shows the frame of a GIF that belongs to the swap's time, and loops", () => {
    const scenario = spinner({
      content: 'a.gif',
      files: { 'a.gif': writeGif([flat(255, 0, 0), flat(0, 0, 255)], 200) },
    });
    const store = new FrameStore(scenario);
    const colors = [0.19, 0.21, 0.41].map(
      (seconds) => (store.swap(seconds * SECOND), shown(scenario, store.current(0, 0))[0][0].join('')),
    );
    expect(colors).to.eql(['100', '001', '100']);
  });

  it('redraws a clock only when its second changes, and wraps at midnight', () => {
    const store = new FrameStore(spinner({ content: { type: 'digital-clock', time: '23:59:58' } }));
    const idAt = (seconds) => (store.swap(seconds * SECOND), store.current(0, 0).id);
    expect(idAt(0.9)).to.equal(idAt(0.1)).and.not.equal(idAt(1));
    expect(store.timeOfDay(3.5 * SECOND)).to.equal(1);
    store.setTimeOfDay(3600, 4.3 * SECOND);
    expect([4.3, 5.2, 5.3].map((seconds) => store.timeOfDay(seconds * SECOND))).to.eql([3600, 3600, 3601]);
  });

  it('colours numerals from slot 0 and hands from slot 1', () => {
    const scenario = spinner({ content: { type: 'analog-clock', time: '3:00' } });
    const store = new FrameStore(scenario);
    store.setColor(0, 0x0000ff);
    store.setColor(1, 0x00ff00);
    const table = shown(scenario, store.current(0, 0));
    expect([table[25][2], table[60][15], table[75][2]].map((rgb) => rgb.join(''))).to.eql([
      '010',
      '001',
      '000',
    ]);
    expect(() => store.setColor(2, 0)).to.throw('no colour slot 2');
  });

  it('selects among display.contents, whose first shows where there is no content', () => {
    const scenario = spinner({ content: null, display: { contents: { a: 'red', b: 'blue' } } });
    const store = new FrameStore(scenario);
    expect(shown(scenario, store.current(0, 0))[0][0]).to.eql([1, 0, 0]);
    store.select(1);
    expect(shown(scenario, new FrameStore(scenario).frameWithId(store.current(0, 0).id))[0][0]).to.eql([
      0, 0, 1,
    ]);
    expect(() => store.select(2)).to.throw('There is no content 2: display.contents lists 2 contents.');
  });

  it('refuses a file that is no picture when it is made, at the line that names it', () => {
    const scenario = spinner({ content: 'logo.png', files: { 'logo.png': 'RIFF....WEBPVP8 ' } });
    expect(() => new FrameStore(scenario)).to.throw(
      /^spinner\.json:\d\d:\d+: display\.content: "logo\.png" is a WebP picture\. Give/,
    );
  });
});
