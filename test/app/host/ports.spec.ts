import { expect } from 'chai';
import { openPseudoTerminal } from '../../../app/node/serial-pty.js';
import { STOP_FRAME } from '../../../hw-bridge/protocol/messages.js';
import { optionsFor, pageOn, SCENARIO, until } from './rig.js';

describe('the host: serial ports', () => {
  let page, device, received;
  beforeEach(async () => {
    received = [];
    page = await pageOn(optionsFor());
    device = await openPseudoTerminal({ data: (bytes) => received.push(...bytes), lost() {} });
  });
  afterEach(async () => {
    await page.session.close();
    await device.close();
  });

  it('passes bytes both ways, and sends the stop when the page goes', async () => {
    await page.call('openPort', 1, device.path, {});
    device.write(Uint8Array.of(9));
    await page.call('writePort', 1, Uint8Array.of(1, 2));
    await until(() => page.notices.length > 0);
    expect([...page.notices[0].bytes]).to.deep.equal([9]);
    await page.session.close();
    await until(() => received.length >= 2 + STOP_FRAME.length);
    expect(received).to.deep.equal([1, 2, ...STOP_FRAME]);
  });

  it('lets go of a port that was still opening when the page went', async () => {
    const opening = page.call('openPort', 1, device.path, {});
    await page.session.close();
    await opening;
    page = await pageOn(optionsFor());
    expect(await page.refusal('openPort', 1, device.path, {})).to.equal(undefined);
  });

  it('sends nothing to a device that only prints a log', async () => {
    await page.call('openPort', 1, device.path, { text: true });
    await page.call('closePort', 1);
    await page.call('openPort', 2, device.path, { text: true });
    await page.call('writePort', 2, Uint8Array.of(7));
    await until(() => received.includes(7));
    expect(received).to.deep.equal([7]);
  });

  it('tells the page when the device goes', async () => {
    await page.call('openPort', 4, device.path, {});
    await device.close();
    await until(() => page.notices.length > 0);
    expect(page.notices).to.deep.equal([{ type: 'port-lost', id: 4 }]);
  });

  it('does not take a file for a port', async () => {
    expect(await page.refusal('openPort', 1, page.path, {})).to.match(/not a serial port/);
    expect(page.onDisk('main.yaml')).to.equal(SCENARIO);
  });
});
