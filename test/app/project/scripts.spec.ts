import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { PACKAGE_ROOT } from '../../../app/node/package-root.js';
import { scratchFolder } from '../../support/cli.js';
import { serve } from '../../support/serve.js';

const read = (path) => readFileSync(join(PACKAGE_ROOT, path), 'utf8');

describe('the scripts', () => {
  const cwd = scratchFolder({ 'mine.yaml': 'duration: 10 ms\ntasks: { a: { every: 1 ms, work: 2 ms } }' });
  const start = (...args) =>
    spawnSync('npm', ['--prefix', PACKAGE_ROOT, '--silent', 'start', '--', ...args], {
      cwd,
      encoding: 'utf8',
    });

  it("npm start reads paths from where it was typed, and keeps the command's output and status", () => {
    const { status, stdout } = start('run', 'mine.yaml', '--json', '--strict');
    expect([status, JSON.parse(stdout).verdict]).to.deep.equal([1, 'fails']);
    expect(start('run', 'absent.yaml').status).to.equal(2);
  });

  it('npm start with no display prints the report of off-by-one, then serves the workbench', async () => {
    const { url, stop } = await serve(process.execPath, [join(PACKAGE_ROOT, 'app/scripts/start.mjs')]);
    const { status } = await fetch(url);
    const { stdout, signal } = await stop();
    expect([status, signal]).to.deep.equal([200, 'SIGTERM']);
    expect(stdout).to.match(/currentPixel.*http:/s);
  });

  it('the build makes an executable bin, and notices for the bundled libraries', () => {
    expect(statSync(join(PACKAGE_ROOT, JSON.parse(read('package.json')).bin.spintwin)).mode & 0o111).to.equal(
      0o111,
    );
    expect(read('dist/ui/licenses.txt'))
      .to.match(/^pixi\.js [\d.]+ \(MIT\)$/m)
      .and.to.contain('Permission is hereby granted');
  });

  it('the lock file names no registry', () => {
    expect(read('package-lock.json')).not.to.contain('"resolved"');
  });
});
