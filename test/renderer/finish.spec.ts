// Nothing is clipped or ragged at 1280 × 720, and long work can be stopped.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { clippedOn } from '../support/clipped.js';
import { scratchFolder } from '../support/cli.js';
import { inChromium, until } from '../support/workbench.js';

const WIDE_COMMENT = `# This comment was wrapped for an editor of a hundred columns, so each of its lines is too long for the
# workbench's, where it would come out as long and short rows by turns if it were shown line by line and
# not as one paragraph.
`;

describe('the workbench in a small window', function () {
  const open = inChromium(this);

  it('shows every word of each view, panel and dialog', async () => {
    const bench = await open('dettling-spin-up');
    await bench.settled();
    for (const tab of ['Plots', 'Compare', 'Design', 'Tune']) {
      await bench.click('tab', tab);
      if (tab === 'Tune') await bench.named('region', 'Budget').waitFor();
      await bench.shoot(`small-${tab}`);
    }
    for (const button of ['Gallery', 'Keys and mouse', 'New', 'Export']) {
      await bench.click('button', button);
      await bench.shoot(`small-${button}`);
      await bench.page.keyboard.press('Escape');
    }
    await bench.page.locator('h1').evaluate((title) => (title.style.maxWidth = '40px'));
    expect((await clippedOn(bench.page)).join()).to.contain('cut off: Dettling');
  });

  it('shows a wide comment in full rows, and saves it as it was, in a folder that is chosen', async () => {
    const folder = scratchFolder({ 'mine.yaml': `${WIDE_COMMENT}extends: extra-edges\n` });
    mkdirSync(join(folder, 'fans'));
    const bench = await open(join(folder, 'mine.yaml'), { folder });
    await bench.settled();
    const paragraph = bench.page.locator('.cm-line', { hasText: "too long for the workbench's" });
    const shares = await paragraph.evaluate((line) => {
      const range = new Range();
      range.selectNodeContents(line);
      const { left, top, width } = line.getBoundingClientRect();
      const rowPx = parseFloat(getComputedStyle(line).lineHeight);
      const rights = [];
      for (const box of range.getClientRects()) {
        const row = Math.floor((box.top + box.height / 2 - top) / rowPx);
        rights[row] = Math.max(rights[row] ?? 0, box.right);
      }
      return rights.map((right) => (right - left) / width);
    });
    expect(Math.min(...shares.slice(0, -1))).to.be.above(0.75);
    await bench.named('combobox', 'More files').selectOption('column-now.c');
    await bench.named('tab', 'column-now.c').waitFor();
    await bench.shoot('small-tabs');

    await bench.click('button', 'Save as');
    await bench.click('button', 'fans');
    await bench.named('textbox', 'Name').fill('fan');
    await bench.click('button', 'Save it');
    await bench.notice('Saved fan.yaml');
    expect(readFileSync(join(folder, 'fans/fan.yaml'), 'utf8')).to.contain(WIDE_COMMENT);
  });

  it('stops a map, and finishes it later', async () => {
    const folder = scratchFolder({ 'mine.yaml': 'extends: timer-reload\nduration: 500 ms\n' });
    const bench = await open(join(folder, 'mine.yaml'), { folder });
    await bench.settled();
    await bench.click('tab', 'Map');
    const done = async () => parseInt(await bench.page.locator('.readout').innerText());
    await bench.click('button', 'Cancel: Drawing the map');
    await bench.named('button', 'Finish the map').waitFor();
    const before = await done();
    await bench.page.waitForTimeout(500);
    expect(await done()).to.equal(before);
    await bench.click('button', 'Finish the map');
    await until('it goes on', async () => !((await done()) <= before));
  });
});
