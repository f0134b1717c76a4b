import { expect } from 'chai';
import { RotorSession } from '../../hw-bridge/session.js';
import { failureOf, inProcessCable } from './rig.js';

async function connected(options = {}) {
  const cable = inProcessCable();
  const heard = [];
  const device = await cable.plug({ data: (bytes) => heard.push(...bytes) });
  const session = new RotorSession();
  await session.connect(cable.port, options);
  return { session, device, heard };
}

async function mirrored(log, options = {}, unplugs = false) {
  const { session, device } = await connected(options);
  for (const byte of new TextEncoder().encode(log)) device.write(Uint8Array.of(byte));
  if (unplugs) await device.close();
  await session.close();
  const { turns, meanRpm, damaged } = session.mirror.summary();
  return [turns, meanRpm && Number(meanRpm.toFixed(6)), damaged];
}

describe('a rotor that only prints a log', () => {
  for (const [title, log, expected, options] of [
    ['a period in µs a line', '50000\n40000\r\n\n60000\n', [3, 1200, 0]],
    ['a single line', '50000\n', [1, 1200, 0]],
    ['nothing', '', [0, null, 0]],
    ['boot text and damage', 'POV firmware v2\nready\n50000\n50x00\n\x00\xff\n-5\n0\n50000\n', [2, 1200, 6]],
    ['a first line that was joined half way', '500\n50000\n50000\n', [2, 1200, 1]],
    ['lines that lost a digit or ran together', '50000\n50000\n5000\n50000\n5000050\n50000\n', [4, 1200, 2]],
    ['a real leap in speed', '600000\n600000\n100000\n100000\n100000\n', [5, 200, 0]],
    ['labelled periods', 'period: 50 ms\nperiod: 50000 µs\n', [2, 1200, 0]],
    ['speeds', 'rpm=1200\nrpm=1200\n', [2, 1200, 0]],
    ['timestamps that wrap', 'timestamp_us\n4294900000\n4294950000\n32704\n', [2, 1200, 0]],
    [
      'three columns with a header',
      'timestamp_us,period_us,rotation_num\n90000,50000,1\n140000,50000,2\n',
      [2, 1200, 0],
    ],
    ['three columns whose header was missed', '90000,50000,1\n140000,50000,2\n', [2, 1200, 0]],
    ['another unit', '50\n50\n', [2, 1200, 0], { unit: 1e-3 }],
    ['a named channel', 'a=7 b=50000\na=8 b=50000\n', [2, 1200, 0], { channel: 'b' }],
  ]) {
    it(`is read from ${title}`, async () => expect(await mirrored(log, options)).to.eql(expected));
  }

  it('has an unfinished last line counted only if the device ended it by leaving', async () => {
    expect(await mirrored('50000\n50000', {}, true)).to.eql([2, 1200, 0]);
    expect(await mirrored('50000\n500')).to.eql([1, 1200, 0]);
  });

  it('is sent typed lines and nothing else', async () => {
    const { session, heard } = await connected({ lineEnd: '\r' });
    await session.sendLine('SCLK 101500');
    expect((await failureOf(session.arm())).message).to.include('takes no commands');
    await session.close();
    expect(String.fromCharCode(...heard)).to.equal('SCLK 101500\r');
  });
});
