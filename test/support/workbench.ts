// The workbench in a real Chromium, served by the real server.
import { join } from 'node:path';
import { expect } from 'chai';
import { decode } from 'fast-png';
import { Store } from '../../app/host/store.js';
import { hostOptions } from '../../app/host/options.js';
import { UI_FOLDER } from '../../app/host/page.js';
import { startServer } from '../../app/server/server.js';
import { launchChromium } from './browser.js';
import { scratchFolder } from './cli.js';
import { clippedOn } from './clipped.js';

/** A sketch's first build compiles its core too. */
const PATIENCE_MS = Number(process.env.SPINTWIN_PATIENCE_MS ?? 150_000);

export const SEEN = 'The picture as seen';

/** Asks again until the answer is truthy, and gives it. */
export async function until(what, ask) {
  const deadlineMs = Date.now() + PATIENCE_MS;
  for (;;) {
    const answer = await ask();
    if (answer) return answer;
    if (Date.now() > deadlineMs) throw new Error(`Gave up waiting until ${what}.`);
    await new Promise((resolve) => setTimeout(resolve, 30));
  }
}

/** What the screen shows of an element. */
export async function pixelsOf(locator) {
  const clip = await locator.boundingBox();
  const { width, height, data, channels } = decode(await locator.page().screenshot({ clip }));
  const at = (x, y) => [...data.subarray(channels * (Math.floor(y) * width + Math.floor(x))).subarray(0, 3)];
  const isNear = (offset, color) =>
    color.every((level, channel) => Math.abs(data[offset + channel] - level) < 14);
  return {
    width,
    height,
    data,
    at,
    /** The [x, y] of each pixel that has a colour, given as #rrggbb. */
    find(hex) {
      const color = [1, 3, 5].map((from) => parseInt(hex.slice(from, from + 2), 16));
      const found = [];
      for (let pixel = 0; pixel < width * height; pixel++) {
        if (isNear(channels * pixel, color)) found.push([pixel % width, Math.floor(pixel / width)]);
      }
      return found;
    },
    /** At a share of the disc's radius, and in degrees clockwise from the top. */
    polar(share, deg) {
      const radius = 0.46 * share * Math.min(width, height);
      return at(
        width / 2 + radius * Math.sin((deg * Math.PI) / 180),
        height / 2 - radius * Math.cos((deg * Math.PI) / 180),
      );
    },
  };
}

/** Hooks for a suite: one browser, and after each test its workbench is closed, with no error on its page. */
export function inChromium(suite) {
  let browser;
  let latest;
  suite.timeout(600_000);
  before(async () => (browser = await launchChromium()));
  after(() => browser.close());
  afterEach(async function () {
    if (this.currentTest.state === 'failed')
      await latest.shoot(`failed-${this.currentTest.title.slice(0, 20)}`).catch(() => {});
    await latest.close();
    expect(latest.errors).to.eql([]);
  });
  return async (scenario, options) => (latest = await openWorkbench(browser, scenario, options));
}

/** Opens a scenario: a bundled name, or a file in `folder`. It starts paused unless `plays` is set. */
export async function openWorkbench(
  browser,
  scenario,
  { folder = scratchFolder(), state = scratchFolder(), settings = [], plays = false, ...view } = {},
) {
  const options = { ...hostOptions(scenario, settings, folder), store: new Store(state) };
  options.store.vouchFor(options.path);
  const server = await startServer(options, 0, UI_FOLDER);
  const context = await browser.newContext({
    viewport: { width: 1280, height: 720 },
    colorScheme: 'dark',
    reducedMotion: plays ? 'no-preference' : 'reduce',
    ...view,
  });
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE_MS);
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.stack));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.goto(server.url);

  const named = (role, name) => page.getByRole(role, { name, exact: typeof name === 'string' });
  const frames = () =>
    page.evaluate(
      () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
    );
  const workbench = {
    page,
    folder,
    state,
    errors,
    options,
    named,
    click: (role, name) => named(role, name).click(),
    /** Until the run has ended with this verdict, and every picture of it is drawn. */
    async settled(verdict = '') {
      await page
        .locator('[aria-label=Verdict][aria-busy=false]', { hasText: verdict || /holds|fails|unjudged/ })
        .waitFor();
      await frames();
      await page.locator('.picture[aria-busy=true]').first().waitFor({ state: 'detached' });
      await page.waitForFunction(() =>
        [...document.querySelectorAll('.canvas')].every((holder) => holder.querySelector('canvas')),
      );
      await frames();
    },
    async pixels(label) {
      await workbench.settled();
      return pixelsOf(named('img', label));
    },
    notice: (text) => named('log', 'Notices').getByText(text).waitFor(),
    /** Until the caption of the picture has this speed. */
    speedShown: (rpm) => page.locator('.picture figcaption', { hasText: `${rpm} rpm` }).waitFor(),
    /** Goes live on a serial port, and waits for the device's answer. */
    async connect(port) {
      await workbench.click('radio', 'Live');
      await named('combobox', 'Port').fill(port);
      await workbench.click('button', 'Connect');
      await named('button', 'Bench').waitFor();
    },
    /** Presses a button that opens the browser's chooser, and chooses a file or a folder there. */
    async choose(button, path) {
      const [chooser] = await Promise.all([
        page.waitForEvent('filechooser'),
        workbench.click('button', button),
      ]);
      await chooser.setFiles(path);
    },
    /** Types a value into a field, and enters it. */
    async enter(role, name, value) {
      await named(role, name).fill(String(value));
      await page.keyboard.press('Enter');
    },
    /** Until the experiments behind the findings have ended. */
    explained: () => page.locator('ul[aria-label=Findings][aria-busy=false]').waitFor({ state: 'attached' }),
    /** Checks that all words can be read. With SPINTWIN_SHOTS set to a folder, it keeps a screenshot there in each theme. */
    async shoot(name) {
      for (const theme of process.env.SPINTWIN_SHOTS ? ['dark', 'light'] : []) {
        await frames();
        await page.screenshot({ path: join(process.env.SPINTWIN_SHOTS, `${name}-${theme}.png`) });
        await page.locator('[aria-label="Dark or light"]').dispatchEvent('click');
      }
      await frames();
      expect(await clippedOn(page), name).to.eql([]);
    },
    /** Ends the server alone, as a crash would. */
    stopServer: () => server.close(),
    /** Drops files on the window, given as contents by name. */
    async drop(files) {
      const entries = Object.entries(files).map(([name, content]) => [
        name,
        Buffer.from(content).toString('base64'),
      ]);
      const dataTransfer = await page.evaluateHandle((list) => {
        const transfer = new DataTransfer();
        for (const [name, text] of list)
          transfer.items.add(new File([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))], name));
        return transfer;
      }, entries);
      await page.dispatchEvent('main', 'drop', { dataTransfer });
    },
    /** Drops a folder on the window, as the system would. */
    async dropFolder(path) {
      const devtools = await context.newCDPSession(page);
      const data = { items: [], files: [path], dragOperationsMask: 1 };
      for (const type of ['dragEnter', 'dragOver', 'drop'])
        await devtools.send('Input.dispatchDragEvent', { type, x: 200, y: 200, data });
    },
    async close() {
      await context.close();
      await server.close();
    },
  };
  return workbench;
}
