// The timeline's lanes, the pictures and the gallery: first on their data, and then in a real Chromium.
import { join } from 'node:path';
import { expect } from 'chai';
import { gallery } from '../../app/host/gallery.js';
import { openScenario } from '../../app/node/open-scenario.js';
import { recordingHeader, recordingLine } from '../../hw-bridge/recording.js';
import { Moments } from '../../renderer/trace/moments.js';
import { Trace } from '../../renderer/trace/trace.js';
import { matches } from '../../renderer/views/gallery-search.js';
import { describe as detailAt } from '../../renderer/views/timeline/describe.js';
import { lanesOf } from '../../renderer/views/timeline/lanes.js';
import { paintTimeline } from '../../renderer/views/timeline/paint.js';
import { Pictures } from '../../renderer/workers/pictures.js';
import { Runner } from '../../renderer/workers/runner.js';
import { SimulatedSource } from '../../renderer/workers/sources.js';
import { parseScenario } from '../../sim/scenario/load.js';
import { scratchFolder } from '../support/cli.js';
import { needs } from '../support/tools.js';
import { inChromium, SEEN, until } from '../support/workbench.js';

const [US, MS] = [1e6, 1e9];

/** `tick` takes 100 to 130 µs of each millisecond from `loop`. */
const POLLED = `duration: 5 ms
tasks: { tick: { every: 1 ms, offset: 100 us } }
firmware: |
  int ticks;
  void tick() {
    work(30);
    ticks++;
  }
  void loop() {
    work(7);
  }`;

function ran(scenario, maxWeight = undefined) {
  const runner = new Runner(new SimulatedSource(scenario), maxWeight);
  const trace = new Trace();
  for (;;) {
    const { chunk, state, report, kept, nowPs } = runner.advance(0);
    trace.append(chunk);
    if (state !== 'done') continue;
    const lanes = lanesOf({ scenario, trace, report, endPs: kept.toPs, ranPs: nowPs });
    const lane = (label) => lanes.find((each) => each.label === label);
    return { trace, lanes, lane, pictures: new Pictures(scenario, runner.recorder) };
  }
}

function momentOf(moments, atPs) {
  for (;;) {
    const moment = moments.at(atPs);
    if (moment)
      return {
        ...moment,
        values: Object.fromEntries(moment.variables.map(({ name, value }) => [name, value])),
      };
  }
}

function sketchScenario(chip, code, more = '') {
  const text = `duration: 60 ms\nchip: ${chip}\nfirmware: { sketch: a.ino }\n${more}`;
  return openScenario(join(scratchFolder({ 'a.yaml': text, 'a.ino': code }), 'a.yaml'));
}

describe('what the views show', function () {
  this.timeout(300_000);

  it('gives loop() the time that the handlers leave, and no lane where there is none', () => {
    const loop = ran(parseScenario(POLLED)).lane('loop()');
    expect(detailAt(loop, 500 * US, 0).edgesPs).to.eql([130 * US, 1100 * US]);
    expect(detailAt(loop, 1110 * US, 0)).to.equal(undefined);
    expect(
      ran(parseScenario(POLLED.replace('void loop', '// void loop() {\n  void idle'))).lane('loop()'),
    ).to.equal(undefined);
  });

  it('labels each turn by its jump, so that only the faulty ones read more than a degree', () => {
    const { trace, lane } = ran(openScenario('off-by-one'));
    const turns = trace.track('turn');
    const notes = Array.from({ length: turns.length }, (_, row) =>
      lane('turns').notes.at(turns.timeOf(row)),
    ).filter(Boolean);
    const sizes = (isFaulty) =>
      notes.filter((note) => note.severity > 0 === isFaulty).map(({ texts }) => parseFloat(texts.at(-1)));
    // One of 100 columns is 3.6°.
    expect(sizes(true)).to.have.length.above(3);
    for (const deg of sizes(true)) expect(deg).to.be.closeTo(3.6, 0.7);
    expect(Math.max(...sizes(false))).to.be.at.most(1);
  });

  it('says in each lane that a stretch was not kept', () => {
    const { lanes } = ran(parseScenario(POLLED.replace('5 ms', '20 s')), 3000);
    const texts = [];
    const painter = {
      width: 600,
      height: 200,
      rect() {},
      polygon() {},
      textWidth: (text) => 6 * text.length,
      text: (text) => texts.push(text),
    };
    paintTimeline(painter, {
      lanes,
      lanePx: 30,
      scrollPx: 0,
      span: { fromPs: 0, toPs: 20e12 },
      settlePs: 0,
      steps: [],
      colors: {},
    });
    expect(texts.filter((text) => text === 'not kept')).to.have.length(2);
  });

  it('holds the FEUP clock against a clock, after it has shown another picture', () => {
    const { pictures } = ran(openScenario('feup-analog-clock'));
    const draw = (subject, atPs) => pictures.draw({ subject, exposure: 'eye', atPs, view: { size: 32 } });
    draw('intended', 100 * MS);
    expect(draw('difference', 700 * MS).likeness).to.be.above(0.75);
  });

  it('knows the line and the variables at any moment, forwards and backwards', () => {
    const moments = new Moments(parseScenario(POLLED));
    const at = (us) => {
      const { running, values } = momentOf(moments, us * US);
      return [running[0].task, running[0].place.line, running[0].code, values.ticks];
    };
    expect([3110, 3500, 1110].map(at)).to.eql([
      ['tick', 6, 'work(30);', 3],
      ['loop', 10, 'work(7);', 4],
      ['tick', 6, 'work(30);', 1],
    ]);
  });

  it('gives an AVR’s own line while it is inside Arduino’s core, whether that was inlined or called', () => {
    needs('avr-gcc');
    const code = `void setup() {}
void loop() {
  delayMicroseconds(2000);
  delay(3);
  PORTB++;
  delay(4);
}`;
    const moments = new Moments(sketchScenario('atmega328p', code));
    expect([1, 3.5, 7.5, 10.1].map((ms) => momentOf(moments, ms * MS).running[0].place.line)).to.eql([
      3, 4, 6, 3,
    ]);
  });

  it('shows an AVR’s restarts and typed variables, and no intended picture where it draws its own', () => {
    needs('avr-gcc');
    const code = `#include <avr/wdt.h>
volatile int below; volatile float share; volatile uint32_t large;
void setup() {
  below = -300; share = 0.25; large = 4000000000; DDRD = 0xf0; PORTD = 0x50;
  wdt_enable(WDTO_15MS);
  for (;;) below = -300;
}
void loop() {}`;
    const scenario = sketchScenario(
      'atmega328p',
      code,
      'rotor: { speed: 50 rev/s }\nbuses: { leds: { driver: pins, ledPins: [D4, D5, D6, D7] } }\ndisplay: { arms: [{ bus: leds, leds: 4, color: red }] }',
    );
    const { running, values } = momentOf(new Moments(scenario), 5 * MS);
    expect([running[0].place.line, values]).to.eql([6, { below: -300, share: 0.25, large: 4e9 }]);

    const { lane, pictures } = ran(scenario);
    expect(detailAt(lane('restarts'), 16 * MS, 2 * MS).rows).to.deep.include([
      'Because',
      'the watchdog ran out',
    ]);
    const { hasIntended, likeness, bitmap } = pictures.draw({
      subject: 'difference',
      exposure: 'eye',
      atPs: 40 * MS,
      view: { size: 64 },
    });
    expect([hasIntended, likeness, bitmap.width > bitmap.height]).to.eql([false, undefined, true]);
  });

  it('gives a 32-bit sketch’s loop() and tasks lanes, with their cores', () => {
    const code = `volatile int rounds;
void count(void *) { for (;;) { rounds = rounds + 1; vTaskDelay(10); } }
void setup() { xTaskCreatePinnedToCore(count, "count", 4096, nullptr, 2, nullptr, 0); }
void loop() {
  delayMicroseconds(5000);
}`;
    const scenario = sketchScenario('esp32', code);
    const { lane } = ran(scenario);
    expect([lane('loop()').note, lane('count').note]).to.eql(['core 1', 'core 0']);
    expect(detailAt(lane('loop()'), 33 * MS, 0).title).to.equal('loop runs');
    const { running, values } = momentOf(new Moments(scenario), 33 * MS);
    expect([running.map(({ task, place }) => [task, place.line]), values]).to.eql([
      [['loop', 5]],
      { rounds: 4 },
    ]);
  });

  it('finds scenarios and sketches by chip, part and symptom, in builders’ words', () => {
    const found = (words, chosen = {}) =>
      gallery()
        .filter((entry) => matches(entry, words, chosen))
        .map(({ name }) => name);
    expect(found('blue pill tlc5955')).to.include('spheara').and.not.include('hlucny');
    expect(found('wobbling')).to.include('off-by-one').and.not.include('off-by-one-fixed');
    expect(found('nano', { part: 'apa102' })).to.include('uno');
    // It has its chip and its LEDs from the files that it extends.
    expect(found('', { chip: 'teensy31', part: 'tlc5927', symptom: 'warp' })).to.eql(['dettling-spin-up']);
  });
});

describe('the views in a browser', function () {
  const open = inChromium(this);

  it('zooms the picture about the pointer, hides a lane, and follows the cursor with the variables', async () => {
    const bench = await open('off-by-one');
    const { mouse } = bench.page;
    const isRed = ([red, green, blue]) => red > 120 && green + blue < red;
    const whole = await bench.pixels(SEEN);
    // The middle of the test card's red arrow.
    const [x, y] = [whole.width / 2, whole.height / 2 + 0.29 * whole.height];
    const redRun = (picture) =>
      Array.from({ length: picture.height }, (_, row) => picture.at(x, row)).filter(isRed).length;
    const box = await bench.named('img', SEEN).boundingBox();
    await mouse.move(box.x + x, box.y + y);
    await mouse.wheel(0, -300);
    await bench.named('button', '2×').waitFor();
    expect(redRun(await bench.pixels(SEEN)) / redRun(whole)).to.be.closeTo(2, 0.5);
    await bench.click('button', '2×');
    expect(redRun(await bench.pixels(SEEN))).to.equal(redRun(whole));

    const lanes = () => bench.named('list', 'Lanes').locator('li > span').allInnerTexts();
    const all = await lanes();
    await bench.click('button', 'Hide pixelTimer');
    expect(await lanes()).to.eql(all.filter((label) => label !== 'pixelTimer'));
    await bench.click('button', '1 hidden');
    expect(await lanes()).to.eql(all);

    await bench.click('button', 'Variables');
    await bench.click('button', /^error race/);
    for (const [step, value] of [
      [/^1 sendData reads/, 99],
      [/^4 sendData sets/, 1],
    ]) {
      await bench.click('button', step);
      await until(`currentPixel is ${value}`, async () =>
        new RegExp(`currentPixel\\s+${value}\\s`).test(
          await bench.named('region', 'At the cursor').innerText(),
        ),
      );
    }
  });

  it('turns a globe that was found in the gallery', async () => {
    const bench = await open('off-by-one');
    await bench.click('button', 'Gallery');
    await bench.named('combobox', 'Part').selectOption('globe');
    expect(await bench.page.locator('.card b').allInnerTexts()).to.eql(['globe']);
    await bench.page.locator('.card').click();
    await bench.named('tab', 'globe.yaml').waitFor();
    await bench.settled('holds');
    const lettered = async () => {
      const { width, height, at } = await bench.pixels(SEEN);
      return Array.from({ length: width * height }, (_, pixel) => at(pixel % width, pixel / width)).filter(
        ([red, , blue]) => red > 170 && blue < 120,
      ).length;
    };
    const front = await lettered();
    expect(front).to.be.above(500);
    for (let press = 0; press < 18; press++) await bench.page.locator('.orbits').first().press('ArrowLeft');
    expect(await lettered()).to.be.below(front / 5);
  });

  it('opens a replay on its picture, though the rotor stood still at first', async () => {
    const bench = await open('bridge-rotor');
    await bench.settled();
    const edges = Array.from({ length: 30 }, (_, turn) =>
      recordingLine({ type: 'edge', atUs: 2e6 + 50_000 * turn, turns: Math.min(1, turn) }),
    );
    await bench.drop({ 'late.jsonl': recordingHeader('emulated') + edges.join('') });
    await bench.page.getByText('Replaying late.jsonl').waitFor();
    await bench.page.locator('.picture figcaption', { hasText: /Inferred.*1200 rpm/ }).waitFor();
    const picture = await bench.pixels(SEEN);
    const lit = Array.from({ length: 36 }, (_, step) => 10 * step).filter((deg) =>
      [0.92, 0.94, 0.96, 0.98].some((share) => Math.max(...picture.polar(share, deg)) > 90),
    );
    expect(lit).to.have.length.above(30);
  });
});
