import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { scratchFolder } from '../../support/cli.js';
import { optionsFor, pageOn, SCENARIO } from './rig.js';

describe('the folder of a browser’s Save As', () => {
  const homeKey = process.platform === 'win32' ? 'USERPROFILE' : 'HOME';
  const realHome = process.env[homeKey];
  let home;
  beforeEach(() => {
    home = process.env[homeKey] = scratchFolder();
    for (const name of ['fans/old', '.config', 'Library']) mkdirSync(join(home, name), { recursive: true });
  });
  afterEach(() => (process.env[homeKey] = realHome));

  it('is chosen from the home folder, or made there, and the saved file still finds what it names', async () => {
    const page = await pageOn(optionsFor({ 'main.yaml': 'firmware: { file: a.c }\n', 'a.c': 'code' }));
    const top = await page.call('lookInFolder', page.path, '~');
    expect(top).to.deep.include({ path: home, parent: undefined });
    expect(top.places.map(({ path }) => path)).to.eql([page.folder, home]);
    expect(top.inside.map(({ name }) => name)).to.eql(['fans']);
    expect(await page.call('lookInFolder', page.path, '~/fans/new')).to.include({
      parent: join(home, 'fans'),
      isNew: true,
    });
    const saved = await page.call('saveAs', page.path, page.scenario.text, 'mine', '~/fans/new');
    expect(saved.path).to.equal(join(home, 'fans/new/mine.yaml'));
    expect(await page.read(/file: (\S+)/.exec(saved.text)[1], saved.path)).to.equal('code');
  });

  it('is no hidden one, none of the system’s, and none elsewhere', async () => {
    const page = await pageOn(optionsFor());
    const elsewhere = scratchFolder();
    symlinkSync(elsewhere, join(home, 'link'));
    for (const folder of ['~/.config', '~/Library', '~/fans/.new', '~/link', '..', elsewhere]) {
      expect(await page.refusal('lookInFolder', page.path, folder), folder).to.match(/does not save in/);
      expect(await page.refusal('saveAs', page.path, SCENARIO, 'mine', folder)).to.match(/does not save in/);
    }
    expect(existsSync(join(home, 'fans/.new'))).to.equal(false);
  });
});
