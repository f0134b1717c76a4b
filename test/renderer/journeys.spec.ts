// From an empty window to a result, with no YAML typed.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { encode } from 'fast-png';
import { scratchFolder, spintwin } from '../support/cli.js';
import { needs } from '../support/tools.js';
import { inChromium, SEEN, until } from '../support/workbench.js';

const FIRMWARE = fileURLToPath(new URL('firmware', import.meta.url));

/** Red on the left, and blue on the right. */
const LOGO = encode({
  width: 64,
  height: 64,
  channels: 3,
  data: Uint8Array.from(
    Array.from({ length: 64 * 64 }, (_, at) => (at % 64 < 32 ? [255, 0, 0] : [0, 0, 255])).flat(),
  ),
});

const reportOn = (path) => JSON.parse(spintwin(['run', path, '--quick', '--json']).stdout);

describe('a builder in the workbench', function () {
  const open = inChromium(this);
  let bench;

  const line = (text) => bench.page.locator('.cm-line:visible', { hasText: text });

  async function saveAs(name) {
    await bench.click('button', 'Save as');
    await bench.named('textbox', 'Name').fill(name);
    await bench.shoot(`save-${name}`);
    await bench.click('button', 'Save it');
    await bench.notice(`Saved ${name}.yaml`);
    return join(bench.folder, `${name}.yaml`);
  }

  it('designs an ESP32 with 72 APA102 on two arms and a logo, tunes it, and exports its table, in 12 actions', async () => {
    const logo = join(scratchFolder({ 'logo.png': LOGO }), 'logo.png');
    bench = await open(undefined);
    await bench.settled();
    await bench.shoot('design-0');
    let download;
    const actions = [
      () => bench.click('button', 'Design a spinner'),
      () => bench.named('combobox', 'Model').selectOption('esp32'),
      () => bench.enter('spinbutton', 'LEDs each', 36),
      () => bench.enter('spinbutton', 'Number', 2),
      // The button, and the file in the chooser.
      () => {},
      () => bench.choose('Picture…', logo).then(() => bench.notice('The display now shows logo.png')),
      () => bench.click('tab', 'Tune'),
      () => bench.click('button', 'Find best').then(() => bench.named('status', 'Best').waitFor()),
      () => bench.click('button', 'Use it'),
      () => bench.click('button', 'Export'),
      () =>
        bench.click('button', 'Table for the firmware…').then(() =>
          bench.page
            .getByText(/ of 72 LEDs/)
            .first()
            .waitFor(),
        ),
      async () =>
        ([download] = await Promise.all([
          bench.page.waitForEvent('download'),
          bench.click('button', 'Export the table'),
        ])),
    ];
    expect(actions).to.have.length.at.most(12);
    for (const [index, act] of actions.entries()) {
      await act();
      await bench.settled();
      await bench.shoot(`design-${index + 1}`);
    }

    await bench.settled('holds');
    const columns = Math.round(360 / (await bench.named('spinbutton', 'Δθ, exactly').inputValue()));
    // 72 LEDs are over 2336 bits, which take 117 µs at 20 MHz, and a turn takes 40 ms.
    expect(columns).to.be.within(0.6 * 342, 0.95 * 342);
    const header = readFileSync(await download.path(), 'utf8');
    const bytes = header.match(/0x[\da-f]{2}\b/g).map(Number);
    expect(bytes).to.have.length(columns * 72 * 3);
    // A quarter of a turn on, the first arm points right and the second left.
    const ledAt = (led) => bytes.slice(3 * (72 * Math.round(columns / 4) + led)).slice(0, 3);
    expect([ledAt(18), ledAt(36 + 18)]).to.eql([
      [0, 0, 255],
      [255, 0, 0],
    ]);

    const saved = await saveAs('mine');
    expect(readFileSync(saved, 'utf8'))
      .to.contain('# The wander is made up')
      .and.contain('content: logo.png');
    expect(reportOn(saved)).to.include({ name: 'mine', verdict: 'holds' });
  });

  it('opens a sketch’s folder, shows its race, and confirms the fix that is typed in the editor', async () => {
    const folder = scratchFolder();
    const [sketch, file] = [join(folder, 'Racy'), join(folder, 'Racy/Racy.ino')];
    cpSync(join(FIRMWARE, 'Racy'), sketch, { recursive: true });
    const racy = readFileSync(file, 'utf8');
    bench = await open(undefined, { folder });
    await bench.choose('Open a sketch folder…', sketch);
    await bench.named('tab', 'Racy.yaml').waitFor();
    await bench.shoot('sketch-1');
    await bench.named('tab', 'Racy.ino').waitFor();
    await bench.settled('fails');
    await bench.page.getByText('With the cut-in put off').first().waitFor();
    await bench.click('button', /^error race column/);
    await bench.settled();
    await bench.shoot('sketch-2');
    expect(await bench.named('tab', 'Racy.ino').getAttribute('aria-selected')).to.equal('true');
    expect((await bench.page.locator('.cm-line.noted').allInnerTexts()).join()).to.contain('column = 0;');

    const append = async (after, text) => {
      await bench.page.locator('.cm-scroller').evaluate((scroller) => scroller.scrollTo(0, 1e6));
      await line(after).click();
      await bench.page.keyboard.press('End');
      await bench.page.keyboard.insertText(text);
    };
    await append('void loop() {', '\n  noInterupts();');
    await bench.named('button', /Racy\.ino:38:3.*noInterupts/).waitFor();
    expect(await line('noInterupts').locator('.cm-lintRange-error').count()).to.equal(1);
    expect(await bench.named('status', 'Verdict').innerText()).to.equal('✕ error');
    await bench.shoot('sketch-3');
    await bench.page.keyboard.press('Control+z');
    await append('void loop() {', '\n  noInterrupts();');
    await append('column = next;', '\n  interrupts();');
    await bench.settled('holds');
    await bench.shoot('sketch-4');
    expect(await bench.named('button', /race/).count()).to.equal(0);
    expect(readFileSync(file, 'utf8')).to.equal(racy);

    await bench.page.keyboard.press('Control+s');
    await bench.notice('Saved Racy.ino');
    const saved = await saveAs('Racy');
    expect(readFileSync(saved, 'utf8')).to.contain('sketch: Racy\n');
    expect(reportOn(saved).verdict).to.equal('holds');

    // Another editor puts the race back.
    await bench.settled('holds');
    writeFileSync(file, racy);
    await bench.settled('fails');
  });

  it('opens a hex, marks what it assumed, and takes the sensor’s real pin', async () => {
    needs('avr-gcc');
    const folder = scratchFolder();
    const [elf, hex] = [join(folder, 'pov.elf'), join(folder, 'pov.hex')];
    execFileSync('avr-gcc', ['-mmcu=atmega328p', '-Os', '-g', '-o', elf, join(FIRMWARE, 'two-inputs.c')]);
    execFileSync('avr-objcopy', ['-O', 'ihex', elf, hex]);
    bench = await open(undefined, { folder });
    await bench.choose('Open a hex, ELF or capture…', hex);
    await bench.named('tab', 'pov.hex').waitFor();
    await bench.settled('holds');
    await bench.shoot('hex-1');
    await bench.click('button', 'Check the design');
    const [sensor, pin] = [bench.named('group', 'Sensor'), bench.named('textbox', 'Sensor pin')];
    await sensor.getByText('Assumed.').waitFor();
    expect(await pin.inputValue()).to.equal('D2');
    await bench.shoot('hex-2');

    const litPixels = async () =>
      (await bench.pixels(SEEN)).data.filter((level, at) => at % 3 === 0 && level > 200).length;
    const lit = await litPixels();
    // The program does not read D7, so nothing may be said to hold.
    await bench.enter('textbox', 'Sensor pin', 'D7');
    await bench.settled(/fails|unjudged/);
    await bench.shoot('hex-3');
    expect(await litPixels()).to.be.below(lit / 4);
    await bench.enter('textbox', 'Sensor pin', 'D3');
    await bench.settled('holds');
    await bench.shoot('hex-4');
    expect(await litPixels()).to.be.closeTo(lit, lit / 10);
    expect(await sensor.getByText('Assumed.').count()).to.equal(0);
    await bench.named('list', 'Lanes').getByText('INT1').waitFor();

    await bench.named('group', 'Rotor').getByRole('button', { name: 'Confirm' }).click();
    // Only a comment has gone, so the run stands.
    expect(await bench.named('status', 'Verdict').getAttribute('aria-busy')).to.equal('false');
    const text = readFileSync(await saveAs('pov'), 'utf8');
    expect(text).to.contain('hex: pov.hex').and.contain('pin: D3').and.not.contain('The speed is taken');

    // Its ELF file brings its source along.
    await bench.click('button', 'New');
    await bench.choose('Open a hex, ELF or capture…', elf);
    await bench.click('tab', 'two-inputs.c');
    await until('the source is shown', () => line('static volatile uint16_t period;').count());
    await bench.settled('holds');
  });
});
