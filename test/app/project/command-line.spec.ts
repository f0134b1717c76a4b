import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { PACKAGE_ROOT } from '../../../app/node/package-root.js';
import { CLI, spintwin } from '../../support/cli.js';

const ESCAPE = '\u001b[';

/** The help of a command and of all below it, by the words that name each. */
function helps(words = []) {
  const { status, stdout } = spintwin([...words, '--help']);
  const listed = /^Commands:\n((?: .*\n)+)/m.exec(stdout)?.[1].match(/(?<=^ {2})[\w-]+/gm) ?? [];
  return [
    { name: words.join(' '), status, stdout },
    ...listed.filter((word) => word !== 'help').flatMap((word) => helps([...words, word])),
  ];
}

describe('the command line', () => {
  it("gives an example in every command's help", () => {
    const all = helps();
    expect(all.map(({ name }) => name)).to.include.members([
      'run',
      'budget',
      'sweep',
      'tune',
      'import',
      'bridge mirror',
      'bridge drive',
      'list',
      'init',
      'compare',
      'table',
      'calibrate',
      'ui',
    ]);
    for (const { name, status, stdout } of all) {
      expect(status, name).to.equal(0);
      expect(stdout.split(/^Examples?:$/m)[1], name).to.contain(`  spintwin ${name}`);
    }
  });

  it('prints its version', () => {
    const { version } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8'));
    expect(spintwin(['--version'])).to.deep.equal({ status: 0, stdout: `${version}\n`, stderr: '' });
  });

  it('uses no colour in a pipe, nor under NO_COLOR', () => {
    const { NO_COLOR: _no, FORCE_COLOR: _force, ...env } = process.env;
    const report = (settings) => spintwin(['run', 'off-by-one'], { env: { ...env, ...settings } }).stdout;
    expect(report({ FORCE_COLOR: '1' })).to.contain(ESCAPE);
    expect(report({ CI: 'true' }))
      .to.contain('race')
      .and.not.to.contain(ESCAPE);
    expect(report({ FORCE_COLOR: '1', NO_COLOR: '1' }))
      .to.contain('race')
      .and.not.to.contain(ESCAPE);
  });

  for (const args of [['--help'], ['list'], ['run', 'off-by-one', '--json']]) {
    it(`ends "${args.join(' ')}" quietly when its reader has closed the pipe`, async () => {
      const child = spawn(process.execPath, [...CLI, ...args]);
      child.stdout.destroy();
      const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
      expect([status, stderr.join('')]).to.deep.equal([0, '']);
    });
  }
});
