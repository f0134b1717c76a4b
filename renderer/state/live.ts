// The link to a real rotor. It stays on the page, so that no run in a worker can hold up a stop.
import { batch, effect, signal } from '@preact/signals';
import type { Reading } from '../../hw-bridge/readings.js';
import { recordingHeader, recordingLine } from '../../hw-bridge/recording.js';
import { RotorSession, type RotorState } from '../../hw-bridge/session.js';
import type { PortOptions, RecordingFile } from '../host.js';
import { host } from './host.js';
import { fail, tell } from './notices.js';
import { engine, feed } from './runs.js';

const MAX_CONSOLE_LINES = 200;
/** A twin that is slower than its rotor skips ahead once it is this far behind. */
const MAX_LAG_US = 5e6;

export const session = signal<RotorSession | undefined>(undefined);
export const rotorState = signal<RotorState | undefined>(undefined);
export const consoleLines = signal<readonly string[]>([]);
export const recording = signal<RecordingFile | undefined>(undefined);

let portName = '';

/** Passes readings on as if the session began with the next one, as a twin or a recording that joins late needs. */
function fromNow(take: (reading: Reading) => void): (reading: Reading) => void {
  let originUs: number | undefined;
  return (reading) => {
    if (originUs === undefined && reading.type !== 'connected')
      take({ type: 'connected', atUs: 0, device: session.peek()?.state.device });
    originUs ??= reading.atUs;
    take({ ...reading, atUs: reading.atUs - originUs });
  };
}

let toTwin: { order: unknown; take(reading: Reading): void } | undefined;
let toRecording: ((reading: Reading) => void) | undefined;

/** Each edit starts a new twin. */
function feedTwin(reading: Reading): void {
  if (engine.lagUs > MAX_LAG_US) {
    tell({ text: 'This scenario runs slower than the rotor, so the twin has skipped ahead.' });
    engine.restart();
  }
  if (!toTwin || toTwin.order !== engine.order)
    toTwin = { order: engine.order, take: fromNow((own) => engine.push(own)) };
  toTwin.take(reading);
}

function hear(reading: Reading): void {
  toRecording?.(reading);
  feedTwin(reading);
  if (reading.type !== 'console') return;
  consoleLines.value = [
    ...consoleLines.value,
    `${reading.direction === 'in' ? '> ' : ''}${reading.text}`,
  ].slice(-MAX_CONSOLE_LINES);
}

/** Nothing spins on connecting. */
export async function connectRotor(port: string, options: PortOptions): Promise<void> {
  await disconnectRotor();
  const opened = new RotorSession();
  portName = port;
  batch(() => {
    session.value = opened;
    consoleLines.value = [];
    feed.value = { kind: 'live' };
  });
  opened.reading$.subscribe(hear);
  opened.state$.subscribe((state) => {
    if (session.peek() !== opened) return;
    rotorState.value = state;
    if (state.link !== 'closed') return;
    session.value = undefined;
    stopRecording().catch(fail);
    if (state.error) fail(state.error);
  });
  // A failure closes the session, which tells of it.
  await opened.connect(host.port(port, options), options.text ? {} : undefined).catch(() => {});
}

/** Stops the motor first. */
export async function disconnectRotor(): Promise<void> {
  await session.peek()?.close();
}

export async function startRecording(name: string): Promise<void> {
  const file = await host.record(name);
  if (!file) return;
  if (!session.value) return file.close();
  const append = (line: string): void =>
    void file.append(line).catch((error) => {
      toRecording = recording.value = undefined;
      fail(error);
    });
  append(recordingHeader(portName));
  toRecording = fromNow((reading) => append(recordingLine(reading)));
  recording.value = file;
}

export async function stopRecording(): Promise<void> {
  const file = recording.peek();
  toRecording = recording.value = undefined;
  await file?.close();
  if (file) tell({ text: `Recorded to ${file.path}.` });
}

export function guardRotor(): void {
  // The host sends a stop too when the page goes, and the firmware stops without heartbeats.
  addEventListener('pagehide', () => void disconnectRotor());
  effect(() => {
    if (feed.value.kind !== 'live') void disconnectRotor();
  });
}
