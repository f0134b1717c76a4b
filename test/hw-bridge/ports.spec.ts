import { chmodSync, existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { serialPort } from '../../app/node/serial.js';
import { openPseudoTerminal } from '../../app/node/serial-pty.js';
import { scratchFolder } from '../support/cli.js';
import { failureOf } from './rig.js';

const NOBODY = 65_534;
const DEAF = { data() {}, lost() {} };

const refusal = async (path) => {
  const error = await failureOf(serialPort(path).open(DEAF));
  expect(error.name).to.equal('InputError');
  return error.message;
};

describe('a serial port', () => {
  let terminal;
  beforeEach(async () => (terminal = await openPseudoTerminal(DEAF)));
  afterEach(() => terminal.close());

  it('is explained when it is missing', async () => {
    expect(await refusal(join(scratchFolder(), 'ttyUSB9'))).to.match(
      /There is no port ".*ttyUSB9".*bridge ports/,
    );
  });

  it('is explained when it is a file or a folder', async () => {
    const folder = scratchFolder({ 'log.txt': '33333\n' });
    expect(await refusal(join(folder, 'log.txt'))).to.match(/is not a serial port.*spintwin import/);
    expect(await refusal(folder)).to.include('is not a serial port');
  });

  it('is explained when it is busy, and opens once it is free', async () => {
    const first = await serialPort(terminal.path).open(DEAF);
    expect(await refusal(terminal.path)).to.match(/is busy.*serial monitor/);
    await first.close();
    await (await serialPort(terminal.path).open(DEAF)).close();
  });

  it('is explained when it is forbidden', async () => {
    chmodSync(terminal.path, 0);
    // Nothing is forbidden to root.
    const isRoot = process.geteuid() === 0;
    if (isRoot) process.seteuid(NOBODY);
    const message = await refusal(terminal.path).finally(() => isRoot && process.seteuid(0));
    expect(message).to.match(/Permission .* is denied.*dialout/);
  });

  it('is reported lost when its device goes in the middle of a flood', async () => {
    await new Promise((lost) => {
      const listener = { data: () => void terminal.close(), lost };
      void serialPort(terminal.path)
        .open(listener)
        .then(() => terminal.write(new Uint8Array(100_000)));
    });
    expect(existsSync(terminal.path)).to.equal(false);
  });
});

describe("a pseudo-terminal's link", () => {
  it('lasts as long as the terminal, and replaces no file', async () => {
    const folder = scratchFolder({ taken: 'precious' });
    const terminal = await openPseudoTerminal(DEAF, join(folder, 'a,b:c'));
    expect(realpathSync(terminal.path)).to.match(/^\/dev\//);
    await terminal.close();
    expect(existsSync(terminal.path)).to.equal(false);
    expect((await failureOf(openPseudoTerminal(DEAF, join(folder, 'taken')))).message).to.include(
      'exists already',
    );
  });
});
