import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { scratchFolder, spintwin } from '../../support/cli.js';

const OVERLOADED = 'duration: 10 ms\ntasks:\n  a: { every: 100 us, work: [90 us, 150 us] }\n';

describe('spintwin run', () => {
  const cwd = scratchFolder({
    'over.yaml': OVERLOADED,
    'hopeful.yaml': `${OVERLOADED}expect: { verdict: holds }\n`,
    'typo.yaml': 'duration: 1 s\nrotor:\n  sped: 5 rpm\n',
    'spin.yaml':
      'duration: 1 s\ntasks:\n  a: { every: 1 ms }\nfirmware: |\n  void a() {\n    while (true) {}\n  }\n',
  });
  const run = (...args) => spintwin(['run', ...args], { cwd });

  it('shows that the picture jumps by a column, and says why', () => {
    const { status, stdout } = run('off-by-one');
    expect(status).to.equal(0);
    expect(stdout).to.match(
      /^FAILS[^]*race[^]*sets currentPixel to 0[^]*sets currentPixel to 1[^]*Fix:[^]*jumps by 3.6° \(1 column\)[^]*Tasks[^]*Buses[^]*Picture/,
    );
  });

  it('exits with 1 only for a failed expect, or under --strict', () => {
    expect([
      run('over.yaml').status,
      run('over.yaml', '--strict').status,
      run('feup-10', '--strict').status,
    ]).to.deep.equal([0, 1, 0]);
    const { status, stdout, stderr } = run('hopeful.yaml', '--json');
    expect([status, JSON.parse(stdout).verdict]).to.deep.equal([1, 'fails']);
    expect(stderr).to.include('should be "holds"');
  });

  it("changes values with --set, which sets a bundled scenario's expect aside but not the user's own", () => {
    const { status, stdout } = run(
      'feup-20',
      '--set',
      'rotor.speed=900rpm',
      '--set',
      'duration=200ms',
      '--json',
    );
    expect(status).to.equal(0);
    expect(JSON.parse(stdout)).to.deep.include({ verdict: 'holds', rotor: { finalRpm: 900, turns: 3 } });
    expect(run('hopeful.yaml', '--set', 'seed=2').status).to.equal(1);
  });

  it('gives the same bytes for a seed, and others for another', () => {
    const output = (seed) =>
      run('over.yaml', '--json', '--set', `seed=${seed}`, '--events', 'e.jsonl').stdout +
      readFileSync(join(cwd, 'e.jsonl'));
    expect(output(1)).to.equal(output(1)).and.not.to.equal(output(2));
  });

  for (const [args, message] of [
    [['typo.yaml'], /typo.yaml:3:3: .*Did you mean "speed"/],
    [['off-by-on'], /Did you mean "off-by-one"/],
    [['spin.yaml', '--events', 'never.jsonl'], /spin.yaml:6:.*time pass.*\ba\b/],
    [['over.yaml', '--events', 'over.yaml'], /one of this command's inputs/],
    [['over.yaml', '--events', 'no/folder.jsonl'], /Cannot write "no\/folder.jsonl"/],
  ]) {
    it(`refuses ${args.join(' ')} with one message, and leaves nothing behind`, () => {
      const before = readdirSync(cwd);
      const { status, stdout, stderr } = run(...args, '--json');
      expect([status, stdout, stderr.trimEnd().split('\n').length]).to.deep.equal([2, '', 1]);
      expect(stderr).to.match(message);
      expect([readdirSync(cwd), readFileSync(join(cwd, 'over.yaml'), 'utf8')]).to.deep.equal([
        before,
        OVERLOADED,
      ]);
    });
  }

  it('lists the bundled scenarios', () => {
    const list = JSON.parse(spintwin(['list', '--json']).stdout);
    expect(list.map(({ name }) => name)).to.include.members([
      'off-by-one',
      'off-by-one-fixed',
      'feup-20',
      'feup-10',
    ]);
    expect(list.find(({ name }) => name === 'feup-20').description).to.include('130 %');
  });
});
