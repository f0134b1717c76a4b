import { expect } from 'chai';
import { decode, encode } from 'fast-png';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FIRMWARE_FOLDER } from '../../app/node/serial-emulated.js';
import { scratchFolder, spintwin } from '../support/cli.js';
import { needs } from '../support/tools.js';
import { inChromium, SEEN, until } from '../support/workbench.js';

const MINE = '# my spinner\r\nextends: timer-reload\r\nduration: 400 ms # short\r\n';

const halves = (left, right) =>
  encode({
    width: 32,
    height: 32,
    channels: 3,
    data: Uint8Array.from(
      Array.from({ length: 32 * 32 }, (_, pixel) => (pixel % 32 < 16 ? left : right)).flat(),
    ),
  });
const HALVES = halves([255, 0, 0], [0, 0, 255]);

function strongest(colors) {
  const levels = colors.reduce((sum, color) => sum.map((level, at) => level + color[at]));
  return ['red', 'green', 'blue'][levels.indexOf(Math.max(...levels))];
}

describe('files in the workbench', function () {
  const open = inChromium(this);
  let bench;

  const openMine = (files, options = {}) => {
    const folder = options.folder ?? scratchFolder(files);
    return open(join(folder, 'mine.yaml'), { folder, ...options });
  };

  /** Whether red, green or blue is strongest, on the left and on the right. */
  async function sides() {
    const picture = await bench.pixels(SEEN);
    return [-90, 90].map((deg) =>
      strongest([0.5, 0.52, 0.54, 0.56].map((share) => picture.polar(share, deg))),
    );
  }

  async function setSpeed(rpm) {
    await bench.click('tab', 'Tune');
    await bench.named('spinbutton', 'Speed, exactly').fill(String(rpm));
    await bench.page.keyboard.press('Enter');
    await bench.speedShown(rpm);
  }

  it('shows a dropped picture, saves a bundled scenario elsewhere, and opens the copy again', async () => {
    bench = await open('timer-reload');
    await bench.settled();
    await bench.drop({ 'halves.png': HALVES });
    await bench.notice('The display now shows halves.png');
    expect(await sides()).to.eql(['red', 'blue']);
    await setSpeed(1500);

    await bench.page.keyboard.press('Control+s');
    await bench.enter('textbox', 'Name', 'mine.yaml');
    await bench.notice('Saved mine.yaml');
    const { folder } = bench;
    expect(readdirSync(folder)).to.include.members(['halves.png', 'mine.yaml']);
    expect(bench.errors).to.eql([]);
    await bench.close();

    bench = await openMine(undefined, { folder });
    await bench.speedShown(1500);
    expect(await sides()).to.eql(['red', 'blue']);
  });

  it('brings unsaved edits back after a crash, and saves them with the file’s comments and line ends', async () => {
    bench = await openMine({ 'mine.yaml': MINE });
    await bench.settled();
    await setSpeed(1200);
    const { folder, state } = bench;
    await bench.close();
    expect(readFileSync(join(folder, 'mine.yaml'), 'utf8')).to.equal(MINE);

    bench = await openMine(undefined, { folder, state });
    await bench.notice('Your unsaved edits to mine.yaml are back');
    await bench.speedShown(1200);
    await bench.click('button', 'Save');
    await bench.notice('Saved mine.yaml');
    expect(readFileSync(join(folder, 'mine.yaml'), 'utf8')).to.equal(
      `${MINE}rotor:\r\n  speed: 1200 rpm\r\n`,
    );
  });

  it('follows a file that changes on disk, but never over unsaved edits', async () => {
    bench = await openMine({ 'mine.yaml': MINE });
    await bench.settled();
    const write = (rpm) =>
      writeFileSync(join(bench.folder, 'mine.yaml'), `${MINE}rotor: { speed: ${rpm} rpm }\r\n`);
    write(1000);
    await bench.speedShown(1000);
    await setSpeed(1100);
    write(1300);
    await bench.notice('Your edits are still here');
    await bench.speedShown(1100);
    await bench.click('button', 'Take the file’s');
    await bench.speedShown(1300);
  });

  it('copies inherited firmware into the scenario, to be edited there', async () => {
    bench = await openMine({ 'mine.yaml': 'extends: off-by-one\n' });
    await bench.click('button', /race/);
    expect(await bench.named('tab', 'off-by-one.yaml').getAttribute('aria-selected')).to.equal('true');
    await bench.click('button', 'Edit a copy of its firmware');
    await bench.page
      .getByLabel('Text of mine.yaml')
      .locator('.noted', { hasText: 'currentPixel++' })
      .waitFor();
  });

  it('edits and saves the user’s own firmware file', async () => {
    const code = 'void tick() {\n  work(250);\n}\n';
    bench = await openMine({
      'mine.yaml': 'duration: 10 ms\ntasks: { tick: { every: 1 ms } }\nfirmware: { file: tick.c }\n',
      'tick.c': code,
    });
    const cpu = (load) => bench.named('list', 'Figures').getByText(load).waitFor();
    await cpu('25 %');
    await bench.click('tab', 'tick.c');
    await bench.page.locator('.banner').waitFor({ state: 'detached' });
    await bench.page.getByText('250', { exact: true }).dblclick();
    await bench.page.keyboard.type('400');
    await cpu('40 %');
    await bench.page.keyboard.press('Control+s');
    await bench.notice('Saved tick.c');
    expect(readFileSync(join(bench.folder, 'tick.c'), 'utf8')).to.equal(code.replace('250', '400'));
    writeFileSync(join(bench.folder, 'tick.c'), code.replace('250', '100'));
    await cpu('10 %');
  });

  it('exports the picture and the report, and treats a scenario’s text as text', async () => {
    const name = '<img src=x onerror=alert(1)>';
    bench = await openMine({ 'mine.yaml': `extends: off-by-one\nname: ${name}\n` });
    await bench.settled();
    expect(await bench.page.locator('h1').innerText()).to.equal(name);
    const exported = async (label) => {
      await bench.click('button', 'Export');
      const [download] = await Promise.all([
        bench.page.waitForEvent('download'),
        bench.click('button', label),
      ]);
      return readFileSync(await download.path());
    };
    const { width, height, data, channels } = decode(await exported('Picture (PNG)'));
    expect(data.filter((level, at) => at % channels === 0 && level > 200).length).to.be.above(
      0.05 * width * height,
    );
    await bench.explained();
    expect(JSON.parse(String(await exported('Report (JSON)'))).findings[0].cause).to.equal('race');
    expect(String(await exported('Report (HTML)')))
      .to.contain('currentPixel')
      .and.not.contain(name);
    expect(String(await exported('Waveforms (VCD)'))).to.match(/\$var .*sendData/);
  });

  it('takes a program that is dropped with its header as one project', async () => {
    needs('avr-gcc');
    bench = await openMine({ 'mine.yaml': MINE });
    await bench.settled();
    await bench.drop({
      'font.h': 'const char font[] = { 1, 2 };\nmisspelt x;',
      'pov.c': '#include "font.h"\nint main() {}',
    });
    await bench.named('button', /font\.h:2.*misspelt/).waitFor();
    expect(await bench.named('tablist', 'Files').getByRole('tab').allInnerTexts()).to.eql([
      'pov.yaml',
      'pov.c',
      'font.h',
    ]);
  });

  it('takes C tables, a SimSo set and a scenario by drag and drop', async () => {
    bench = await openMine({ 'mine.yaml': MINE });
    await bench.settled();
    const row = '{0x07E0, 0x07E0, 0xF800, 0xF800}';
    await bench.drop({
      'logo.h': `const uint16_t logo[4][4] PROGMEM = {${Array(4).fill(row).join(',\n')}};`,
    });
    // Four rows of four could be a square or four columns.
    const dialog = bench.named('dialog', 'logo.h');
    await dialog.getByText('"logo.h" holds 16 values of 16 bits, and its shape is not certain').waitFor();
    await dialog.getByLabel('width').fill('4');
    await bench.named('img', 'The table as a picture').waitFor();
    await bench.shoot('table');
    await bench.click('button', 'Show it on the display');
    await bench.notice('The display now shows logo.h');
    expect(await sides()).to.eql(['green', 'red']);

    // One that Spintwin wrote states its layout.
    const { stdout: header } = spintwin([
      'table',
      'timer-reload',
      '--set',
      'display.content={type: solid, color: blue}',
    ]);
    await bench.drop({ 'blue.h': header });
    await bench.notice('The display now shows blue.h');
    expect(await sides()).to.eql(['blue', 'blue']);

    const xml = readFileSync(new URL('../reference/data/simso-sample.xml', import.meta.url), 'utf8');
    await bench.drop({ 'set.xml': xml });
    await bench.named('tab', 'set.yaml').waitFor();
    await bench.settled();
    expect(await bench.named('list', 'Lanes').locator('li').count()).to.equal(xml.match(/<task /g).length);

    await bench.drop({ 'other.yaml': 'extends: timer-reload\nrotor: { speed: 1234 rpm }' });
    await bench.speedShown(1234);
  });

  it('drives the rotor from a dropped log, and asks for a capture’s channel', async () => {
    bench = await openMine({ 'mine.yaml': MINE });
    await bench.settled();
    await bench.drop({ 'periods.log': `booting\n${'40000\n'.repeat(20)}` });
    await bench.click('button', 'Drive this scenario’s rotor');
    await bench.speedShown(1500);

    const rows = Array.from(
      { length: 80 },
      (_, row) => `${(row / 80).toFixed(4)},${row % 2},${(row >> 1) % 2}`,
    );
    await bench.drop({ 'logic.csv': ['Time [s],Channel 0,Channel 1', ...rows].join('\n') });
    const dialog = bench.named('dialog', 'logic.csv');
    await dialog.locator('.problem', { hasText: 'Channel 1' }).waitFor();
    await dialog.getByLabel('Channel').fill('Channel 1');
    await bench.page.keyboard.press('Enter');
    await dialog.getByText('1200 rpm').waitFor();
    await bench.shoot('capture');
    await bench.click('button', 'Open it alone');
    await bench.named('tab', 'logic.yaml').waitFor();
    await bench.settled('holds');
    await until(
      'the edges are drawn',
      async () => (await bench.pixels('Timeline')).find('#b9c4da').length > 19 * 10,
    );
  });

  it('takes a scenario together with the picture that it names, and that picture again once it has changed', async () => {
    bench = await open('off-by-one');
    await bench.settled();
    const text = `${MINE}display: { content: logo.png }\n`;
    await bench.drop({ 'logo.png': HALVES, 'mine.yaml': text });
    await bench.notice('The scenario now reads this logo.png');
    await bench.settled('holds');
    expect(await sides()).to.eql(['red', 'blue']);
    expect(await bench.page.title()).to.equal('mine.yaml – Spintwin');

    await bench.drop({ 'logo.png': halves([0, 255, 0], [255, 0, 0]) });
    await until('the new picture is shown', async () => String(await sides()) === 'green,red');
  });

  it('runs dropped firmware, as C and as a compiled program', async () => {
    bench = await openMine({ 'mine.yaml': 'duration: 10 ms\ntasks: { tick: { every: 1 ms } }\n' });
    await bench.named('alert').getByText('tick').waitFor();
    await bench.drop({ 'tick.c': 'void tick() {\n  work(250);\n}\n' });
    await bench.named('row', /tick .*25 % 10 250 µs/).waitFor();

    const shipped = (name) => readFileSync(join(FIRMWARE_FOLDER, name));
    const board = `${shipped('hardware.yaml')}`
      .replace('duration: 2 s', 'duration: 400 ms')
      .replace('  startAngle', '  speed: 1200 rpm\n  startAngle')
      .replace('type: hall', 'type: hall, pin: D2')
      .replace('clock: 8 MHz', 'latchPin: D9');
    await bench.drop({ 'board.yaml': board, 'rotor.hex': shipped('rotor.hex') });
    await bench.named('list', 'Lanes').getByText('INT0').waitFor();
    await bench.settled();
    await bench.named('slider', 'Time').fill('900');
    // The program's own card has a red spoke at the top, a green one at the right and a blue one below.
    const picture = await bench.pixels(SEEN);
    const spoke = (deg) =>
      Array.from({ length: 60 }, (_, at) => picture.polar(0.5 + (at % 6) / 50, deg + at / 6 - 3));
    expect([0, 90, 180].map((deg) => strongest(spoke(deg)))).to.eql(['red', 'green', 'blue']);
    expect(await bench.named('figure', 'Serial output').locator('pre').innerText()).to.match(
      /^([0-9a-f]{2}\s){16}/,
    );
  });

  it('refuses a damaged picture, and leaves the scenario as it was', async () => {
    bench = await openMine({ 'mine.yaml': MINE });
    await bench.settled();
    await bench.drop({ 'cut.png': HALVES.subarray(0, 40) });
    await bench.page.locator('.notice.error', { hasText: 'cut.png' }).waitFor();
    expect(await bench.page.title()).to.equal('mine.yaml – Spintwin');
  });
});
