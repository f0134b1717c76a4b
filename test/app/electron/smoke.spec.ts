import { expect } from 'chai';
import { _electron } from 'playwright-core';
import { ELECTRON_MAIN, findElectron, hasDisplay } from '../../../app/electron/launch.js';
import { scratchFolder } from '../../support/cli.js';

describe('real Electron', () => {
  it('opens the workbench in a sandbox that cannot navigate away', async function () {
    const executablePath = findElectron();
    if (!executablePath || !hasDisplay()) {
      console.error(
        `\n  Skipped the Electron smoke test: ${executablePath ? 'no display' : 'no binary ("npx install-electron" gets it)'}.`,
      );
      this.skip();
    }
    const app = await _electron.launch({
      executablePath,
      args: [ELECTRON_MAIN, 'feup-20'],
      env: { ...process.env, SPINTWIN_STATE: scratchFolder() },
    });
    try {
      const page = await app.firstWindow();
      await page.waitForSelector('canvas');
      expect(await page.evaluate('[typeof require, typeof process]')).to.deep.equal([
        'undefined',
        'undefined',
      ]);
      expect(
        await page.evaluate(`spintwinHost.call('start', []).then(({ value }) => value.scenario.name)`),
      ).to.equal('feup-20.yaml');
      expect(await page.evaluate(`spintwinHost.call('listPorts', []).then(({ value }) => value)`)).to.be.an(
        'array',
      );
      await page.evaluate(
        `window.open('licenses.txt'), (location.href = 'licenses.txt'), new Promise((resolve) => setTimeout(resolve, 500))`,
      );
      expect(app.windows().map((window) => window.url())).to.deep.equal(['spintwin://workbench/index.html']);
    } finally {
      await app.close();
    }
  });
});
