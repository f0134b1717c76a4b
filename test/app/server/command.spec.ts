import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { CLI, scratchFolder, spintwin } from '../../support/cli.js';
import { serve } from '../../support/serve.js';
import { until } from '../host/rig.js';

/** A machine with a display, where these shell scripts stand in for Electron and the browser. */
function desktop(electronStatus) {
  const script = (status) => `#!/bin/sh\necho "$@" >> "$0.args"\nexit ${status}\n`;
  const folder = scratchFolder({
    electron: script(electronStatus),
    'xdg-open': script(0),
    'electron.args': '',
    'xdg-open.args': '',
  });
  for (const name of ['electron', 'xdg-open']) chmodSync(join(folder, name), 0o755);
  const env = {
    ...process.env,
    DISPLAY: ':test',
    ELECTRON_OVERRIDE_DIST_PATH: folder,
    PATH: folder,
    SPINTWIN_STATE: folder,
  };
  return { env, argsOf: (name) => readFileSync(join(folder, `${name}.args`), 'utf8').trim() };
}

describe('spintwin ui', () => {
  it('with no display says so, serves the workbench, and ends by the signal that stops it', async () => {
    const { url, stop } = await serve(process.execPath, [...CLI, 'ui']);
    const html = await (await fetch(url)).text();
    const script = new URL(
      /<script[^>]* src="(.*?)"/.exec(html)[1],
      new URL(/<base href="(.*?)"/.exec(html)[1], url),
    );
    const { status } = await fetch(script);
    const { signal, stderr } = await stop('SIGINT');
    expect([status, signal]).to.deep.equal([200, 'SIGINT']);
    expect(stderr).to.contain('There is no display');
  });

  it('refuses bad input before it serves anything', () => {
    for (const [args, message] of [
      [['off-by-on'], /Did you mean "off-by-one"/],
      [['--port', 'x'], /0 to 65535/],
      [['--set', 'seed'], /a path, "=" and a value/],
    ]) {
      const { status, stdout, stderr } = spintwin(['ui', '--no-open', ...args]);
      expect([status, stdout]).to.deep.equal([2, '']);
      expect(stderr).to.match(message);
    }
  });

  (process.platform === 'linux' ? describe : describe.skip)('with a display', () => {
    it('hands the scenario and its settings to Electron', () => {
      const { env, argsOf } = desktop(0);
      expect(spintwin(['ui', 'feup-20', '--set', 'seed=2'], { env })).to.include({ status: 0, stdout: '' });
      expect(argsOf('electron')).to.match(/electron\/main\.js \S+feup-20\.yaml --set=seed=2$/);
    });

    it('opens a browser when Electron cannot start', async () => {
      const { env, argsOf } = desktop(1);
      const { url, stop } = await serve(process.execPath, [...CLI, 'ui'], { env });
      await until(() => argsOf('xdg-open'));
      expect((await stop()).stderr).to.contain('Electron could not start');
      expect(argsOf('xdg-open')).to.equal(url);
    });
  });
});
