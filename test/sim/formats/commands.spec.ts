import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { scratchFolder, spintwin } from '../../support/cli.js';
import { lines } from './support.js';

const reference = (name) => readFileSync(new URL(`../../reference/data/${name}`, import.meta.url), 'utf8');
const LOG = lines(30, (index) => (index === 10 ? 80000 : 40000));

describe('spintwin import', () => {
  it('reports on a log, and writes a scenario that replays it', () => {
    const cwd = scratchFolder({ 'my log.txt': LOG });
    expect(spintwin(['import', 'my log.txt', '--out', 'rotor.yaml'], { cwd }).stdout).to.match(
      /1500 rpm[^]*Missed +1 pulse/,
    );
    const { revolutions } = JSON.parse(spintwin(['run', 'rotor.yaml', '--json'], { cwd }).stdout);
    expect(revolutions.length).to.be.within(30, 31);
    for (const { periodUs } of revolutions) expect(periodUs).to.be.closeTo(40000, 1);
  });

  it('reads standard input', () => {
    expect(JSON.parse(spintwin(['import', '-', '--json'], { input: LOG }).stdout)).to.include({
      edges: 31,
      meanRpm: 1500,
    });
  });

  it('never writes over the capture', () => {
    const cwd = scratchFolder({ log: LOG });
    expect(spintwin(['import', 'log', '--out', './log'], { cwd })).to.include({ status: 2, stdout: '' });
    expect(readFileSync(join(cwd, 'log'), 'utf8')).to.equal(LOG);
  });

  it('replaces a scenario only when it is told to', () => {
    const cwd = scratchFolder({ log: LOG, 'mine.yaml': 'my work' });
    const attempt = (...flags) => [
      spintwin(['import', 'log', '--out', 'mine.yaml', ...flags], { cwd }).status,
      readFileSync(join(cwd, 'mine.yaml'), 'utf8').includes('my work'),
    ];
    expect([attempt(), attempt('--force')]).to.deep.equal([
      [2, true],
      [0, false],
    ]);
  });

  it('turns a SimSo file in UTF-16 into a scenario', () => {
    const cwd = scratchFolder({
      'set.xml': Buffer.from(`\ufeff${reference('simso-sample.xml')}`, 'utf16le'),
    });
    expect(spintwin(['import', 'set.xml'], { cwd }).stdout).to.contain('every: 0.13 ms');
  });
});

describe("spintwin run's files", () => {
  const FILES = {
    'a.yaml': reference('off-by-one.yaml').replace(/^name:.*/, 'name: <script>alert(1)</script> & "co"'),
  };
  const SHORT = ['run', 'a.yaml', '--set', 'duration=600ms'];

  it('writes them all in one run, with a page that keeps text as text and needs no other file', () => {
    const cwd = scratchFolder(FILES);
    const flags = ['events', 'csv', 'vcd', 'trace', 'html'];
    const { status, stdout } = spintwin(
      [...SHORT, '--json', ...flags.flatMap((flag) => [`--${flag}`, flag])],
      { cwd },
    );
    expect(status).to.equal(0);
    expect(readdirSync(cwd)).to.have.members([...flags, 'a.yaml']);

    const page = readFileSync(join(cwd, 'html'), 'utf8');
    const race = JSON.parse(stdout).findings.find(({ kind }) => kind === 'race');
    expect(page).to.contain('<h1>&#60;script&#62;alert(1)&#60;/script&#62; &#38; &#34;co&#34;</h1>');
    const [before, after] = page.split(/src="data:image\/png;base64,iVBOR[^"]+"/);
    expect(after).to.contain('Findings');
    expect(before + after).not.to.match(/<script|href=|src=|NaN|undefined/);
    expect(page).to.contain('<code>currentPixel++;</code>').and.contain('sendData: run');
    expect(page.match(/<circle class="step"/g)).to.have.length(race.steps.length);
  });

  it('leaves nothing behind when one cannot be opened', () => {
    const cwd = scratchFolder(FILES);
    const { status, stderr } = spintwin([...SHORT, '--events', 'events', '--vcd', 'a.yaml'], { cwd });
    expect([status, readdirSync(cwd)]).to.deep.equal([2, ['a.yaml']]);
    expect(stderr).to.contain('not written over');
  });

  it('reports a full disk as one message', function () {
    if (!existsSync('/dev/full')) this.skip();
    const { status, stderr } = spintwin([...SHORT, '--events', '/dev/full'], { cwd: scratchFolder(FILES) });
    expect([status, stderr]).to.deep.equal([
      2,
      'error: Cannot write "/dev/full": the disk is full. Free some space.\n',
    ]);
  });
});
