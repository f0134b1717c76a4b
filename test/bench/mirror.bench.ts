// Hall edges through a real pseudo-terminal into a mirror that records: are any lost, and does memory grow?
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { openScenario } from '../../app/node/open-scenario.js';
import { serialPort } from '../../app/node/serial.js';
import { TWIN_SCENARIO } from '../../app/node/serial-emulated.js';
import { openPseudoTerminal } from '../../app/node/serial-pty.js';
import { encodeFrame, FrameDecoder } from '../../hw-bridge/protocol/framing.js';
import { RotorSession } from '../../hw-bridge/session.js';

const EDGES_PER_SECOND = 20_000;
const SECONDS = 12;
const WARM_UP_SECONDS = 2;
const PERIOD_US = 33_333;
const TOTAL = EDGES_PER_SECOND * SECONDS;

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');
const heapMb = () => (gc(), process.memoryUsage().heapUsed / 2 ** 20);

/** A device that answers a greeting and sends edges on demand. Its clock wraps along the way. */
function fakeDevice(write) {
  let sequence = 0;
  let count = 0;
  const frame = (type, payload) => encodeFrame({ type, sequence: sequence++ & 0xff, payload });
  const decoder = new FrameDecoder(({ type, sequence: asked, payload }) => {
    if (type === 0x01)
      write(frame(0x81, Uint8Array.of(...payload, 0, 0, 0, 0, 0x40, 0x42, 0x0f, 0, 0, 0, 0, 0, 0)));
    if (type === 0x03) write(frame(0x82, Uint8Array.of(asked, 0)));
  });
  const edge = () => {
    const payload = Buffer.alloc(13);
    payload.writeUInt32LE((++count * PERIOD_US) % 2 ** 32);
    payload.writeUInt16LE(count & 0xffff, 4);
    return frame(0x83, payload);
  };
  return {
    data: (bytes) => decoder.push(bytes),
    edges: (length) => Buffer.concat(Array.from({ length }, edge)),
  };
}

async function paced() {
  const device = fakeDevice((bytes) => terminal.write(bytes));
  const terminal = await openPseudoTerminal({ data: device.data, lost() {} });
  const session = new RotorSession();
  const delaysMs = new Float64Array(TOTAL);
  let [sent, seen, recordedBytes] = [0, 0, 0];
  session.record('bench', (line) => (recordedBytes += line.length));
  session.reading$.subscribe(({ type }) => type === 'edge' && seen++);
  session.mirror.turn$.subscribe(() => (delaysMs[seen - 1] = performance.now() - delaysMs[seen - 1]));
  await session.connect(serialPort(terminal.path));

  const startMs = performance.now();
  let warmMb;
  while (sent < TOTAL) {
    const due = Math.min(TOTAL, Math.floor(((performance.now() - startMs) * EDGES_PER_SECOND) / 1000));
    // The terminal drops what does not fit, as a wire does; a hold-up of this script must not cause that.
    const count = Math.min(due - sent, 2000 - (sent - seen));
    delaysMs.fill(performance.now(), sent, sent + count);
    terminal.write(device.edges(count));
    sent += count;
    if (sent > WARM_UP_SECONDS * EDGES_PER_SECOND) warmMb ??= heapMb();
    await sleep(1);
  }
  const seconds = (performance.now() - startMs) / 1000;
  await sleep(300);
  const endMb = heapMb();
  const { turns, damaged, lost } = session.mirror.summary();
  await session.close();
  await terminal.close();

  const p99Ms = delaysMs.subarray(1).toSorted()[Math.floor(0.99 * TOTAL)];
  console.log(
    `${sent} edges at ${(sent / seconds).toFixed(0)} a second: ${seen} seen, ${damaged} damaged, ${lost} lost`,
  );
  console.log(
    `heap ${warmMb.toFixed(1)} MB after ${WARM_UP_SECONDS} s, ${endMb.toFixed(1)} MB at the end; ${(recordedBytes / 2 ** 20).toFixed(1)} MB recorded`,
  );
  console.log(`from the device's write to the mirrored turn: ${p99Ms.toFixed(1)} ms at the 99th percentile`);
  if (seen !== sent || turns !== sent - 1 || endMb - warmMb > 2) process.exitCode = 1;
}

/** Edges a second with no port in the way. */
async function flatOut(count, scenario) {
  let host;
  const device = fakeDevice((bytes) => queueMicrotask(() => host.data(bytes)));
  const session = new RotorSession(scenario);
  await session.connect({
    name: 'bench',
    open: async (listener) => ((host = listener), { write: device.data, async close() {} }),
  });
  const bytes = device.edges(count);
  const startMs = performance.now();
  host.data(bytes);
  const rate = (1000 * count) / (performance.now() - startMs);
  await session.close();
  return rate;
}

await paced();
console.log(`flat out: ${((await flatOut(200_000)) / EDGES_PER_SECOND).toFixed(1)} times that rate`);
const twinRate = await flatOut(3000, openScenario(TWIN_SCENARIO));
console.log(
  `with the bridge-rotor scenario at 1800 rpm: ${((twinRate * PERIOD_US) / 1e6).toFixed(0)} times real time`,
);
