import { expect } from 'chai';
import { decode, encode } from 'fast-png';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchChromium } from '../support/browser.js';
import { scratchFolder } from '../support/cli.js';
import { openWorkbench, until } from '../support/workbench.js';

const SEEN = 'The picture as seen';
const MINE = '# my spinner\r\nextends: timer-reload\r\nduration: 400 ms # short\r\n';

/** Red on the left and blue on the right. */
const HALVES = encode({
  width: 32,
  height: 32,
  channels: 3,
  data: Uint8Array.from(
    Array.from({ length: 32 * 32 }, (_, pixel) => (pixel % 32 < 16 ? [255, 0, 0] : [0, 0, 255])).flat(),
  ),
});

describe('files in the workbench', function () {
  this.timeout(300_000);
  let browser;
  let bench;
  before(async () => (browser = await launchChromium()));
  after(() => browser.close());
  afterEach(async () => {
    await bench.close();
    expect(bench.errors).to.eql([]);
  });

  const openMine = (files, options = {}) => {
    const folder = options.folder ?? scratchFolder(files);
    return openWorkbench(browser, join(folder, 'mine.yaml'), { folder, ...options });
  };
  const notice = (text) => bench.named('log', 'Notices').getByText(text).waitFor();
  const speedShown = (rpm) => bench.page.locator('.picture figcaption', { hasText: `${rpm} rpm` }).waitFor();

  /** Whether red, green or blue is strongest, on the left and on the right. */
  async function sides() {
    const picture = await bench.pixels(SEEN);
    return [-90, 90].map((deg) => {
      const levels = [0.5, 0.52, 0.54, 0.56]
        .map((share) => picture.polar(share, deg))
        .reduce((sum, color) => sum.map((level, at) => level + color[at]));
      return ['red', 'green', 'blue'][levels.indexOf(Math.max(...levels))];
    });
  }

  async function setSpeed(rpm) {
    await bench.click('tab', 'Tune');
    await bench.named('spinbutton', 'Speed, exactly').fill(String(rpm));
    await bench.page.keyboard.press('Enter');
    await speedShown(rpm);
  }

  it('shows a dropped picture, saves a bundled scenario elsewhere, and opens the copy again', async () => {
    bench = await openWorkbench(browser, 'timer-reload');
    await bench.settled();
    await bench.drop({ 'halves.png': HALVES });
    await notice('The display now shows halves.png');
    expect(await sides()).to.eql(['red', 'blue']);
    await setSpeed(1500);

    bench.page.once('dialog', (prompt) => prompt.accept('mine.yaml'));
    await bench.page.keyboard.press('Control+s');
    await notice('Saved mine.yaml');
    const { folder } = bench;
    expect(readdirSync(folder)).to.include.members(['halves.png', 'mine.yaml']);
    expect(bench.errors).to.eql([]);
    await bench.close();

    bench = await openMine(undefined, { folder });
    await speedShown(1500);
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
    await notice('Your unsaved edits to mine.yaml are back');
    await speedShown(1200);
    await bench.click('button', 'Save');
    await notice('Saved mine.yaml');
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
    await speedShown(1000);
    await setSpeed(1100);
    write(1300);
    await notice('Your edits are still here');
    await speedShown(1100);
    await bench.click('button', 'Take the file’s');
    await speedShown(1300);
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
    await notice('Saved tick.c');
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
    expect(String(await exported('Report (HTML)')))
      .to.contain('currentPixel')
      .and.not.contain(name);
    expect(String(await exported('Waveforms (VCD)'))).to.match(/\$var .*sendData/);
  });

  it('takes a C table, a SimSo set and a scenario by drag and drop', async () => {
    bench = await openMine({ 'mine.yaml': MINE });
    await bench.settled();
    const row = '{0x07E0, 0x07E0, 0xF800, 0xF800}';
    await bench.drop({
      'logo.h': `const uint16_t logo[4][4] PROGMEM = {${Array(4).fill(row).join(',\n')}};`,
    });
    await notice('The display now shows logo.h');
    expect(await sides()).to.eql(['green', 'red']);

    const xml = readFileSync(new URL('../reference/data/simso-sample.xml', import.meta.url), 'utf8');
    await bench.drop({ 'set.xml': xml });
    await bench.named('tab', 'set.yaml').waitFor();
    await bench.settled();
    expect(await bench.named('list', 'Lanes').locator('li').count()).to.equal(xml.match(/<task /g).length);

    await bench.drop({ 'other.yaml': 'extends: timer-reload\nrotor: { speed: 1234 rpm }' });
    await speedShown(1234);
  });

  it('drives the rotor from a dropped log, and asks for a capture’s channel', async () => {
    bench = await openMine({ 'mine.yaml': MINE });
    await bench.settled();
    await bench.drop({ 'periods.log': `booting\n${'40000\n'.repeat(20)}` });
    await bench.click('button', 'Drive this scenario’s rotor');
    await speedShown(1500);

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
    await bench.click('button', 'Open it alone');
    await bench.named('tab', 'logic.yaml').waitFor();
    await bench.settled('holds');
    await until(
      'the edges are drawn',
      async () => (await bench.pixels('Timeline')).find('#b9c4da').length > 19 * 10,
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
