// Takes docs/images/workbench-*.png: npx tsx test/renderer/screenshots.ts [NAME ...]
// It needs a build and pngquant. The page looks its best where the Inter font is installed.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../app/node/package-root.js';
import { launchChromium } from '../support/browser.js';
import { openWorkbench } from '../support/workbench.js';

const VIEWPORT = { width: 1440, height: 900 };

const SHOTS = {
  main: {
    scenario: 'off-by-one',
    async pose({ click, settled }) {
      await click('button', /race/);
      await settled();
    },
  },
  tune: {
    scenario: 'feup-20',
    async pose({ page, click, settled }) {
      await click('button', /overrun/);
      await click('tab', 'Tune');
      await click('tab', 'Map');
      await page.locator('[aria-label=Limits][aria-busy=false]').waitFor();
      await settled();
    },
  },
  compare: {
    scenario: 'extra-edges',
    colorScheme: 'light',
    async pose({ click, named, settled }) {
      await click('button', /^error warp/);
      await click('tab', 'Compare');
      await named('row', /Verdict fails holds/).waitFor();
      await click('radio', 'One turn');
      await click('button', 'Show the whole run');
      await settled();
    },
  },
  layers: {
    scenario: 'dettling-as-told',
    async pose({ click, settled }) {
      await click('radio', 'Difference');
      await click('button', /jitter/);
      await click('button', 'Previous turn');
      await settled();
    },
  },
  live: {
    scenario: 'bridge-rotor',
    async pose({ page, click, connect }) {
      await connect('emulated');
      await click('button', 'Arm');
      await click('button', 'Spin');
      await page.locator('.picture figcaption', { hasText: /turn [5-9]\d/ }).waitFor();
      await click('tab', /Findings/);
      await click('button', 'Judge it afresh');
      await click('tab', 'Rotor');
      await page.locator('.picture figcaption', { hasText: /turn 4\d/ }).waitFor();
      for (const key of 'ww') await page.keyboard.press(key);
      await page.locator('.picture figcaption', { hasText: /turn 5\d/ }).waitFor();
    },
  },
};

const browser = await launchChromium();
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SHOTS)) {
    const { scenario, colorScheme = 'dark', pose } = SHOTS[name];
    const bench = await openWorkbench(browser, scenario, { viewport: VIEWPORT, colorScheme });
    await bench.settled();
    await pose(bench);
    await bench.page.mouse.move(0, 0);
    const png = execFileSync('pngquant', ['--speed=1', '--strip', '-'], {
      input: await bench.page.screenshot(),
    });
    writeFileSync(join(PACKAGE_ROOT, `docs/images/workbench-${name}.png`), png);
    await bench.close();
  }
} finally {
  await browser.close();
}
