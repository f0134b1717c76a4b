// What happens to a file that is dropped on the window.
import { signal } from '@preact/signals';
import { InputError } from '../../sim/errors.js';
import type { Overrides } from '../../sim/scenario/overrides.js';
import { counted, figure } from '../../sim/words.js';
import type { Outline } from '../engine/protocol.js';
import type { Attachment, ReadCapture } from '../workers/inspect.js';
import { fileChanges, opened, scenarioFile, show, text, written } from './document.js';
import { host } from './host.js';
import { attempt, tell } from './notices.js';
import { playRecording } from './recordings.js';
import { feed, run, setValues, SIMULATED } from './runs.js';
import { forgetFiles, sideWorker } from './workers.js';

const MAX_REPLAY_MS = 60_000;

/** A capture that is being asked about: it may need a channel or a unit, and it can go two ways. */
export const droppedCapture = signal<File | undefined>(undefined);

async function attach({ name, bytes }: Attachment): Promise<string> {
  const reference = await host.attach(opened.value!.path, name, bytes);
  forgetFiles();
  // The text may name it already, and then does not change.
  fileChanges.value++;
  return reference;
}

/** Changes the text, and offers the way back. */
function change(message: string, values: Overrides, data?: Outline['data']): void {
  const [before, file] = [text.value, scenarioFile.value!];
  setValues(values, data);
  tell({ text: message, action: { label: 'Undo', run: () => file.edit(before) } });
}

async function openText(yaml: string, from: string): Promise<void> {
  feed.value = SIMULATED;
  show(await host.openDropped(new File([yaml], from.replace(/(\.\w+)?$/, '.yaml'))));
}

/** Either drives the open scenario's rotor with a capture, or opens the capture by itself. */
export async function takeCapture(capture: ReadCapture, isAlone: boolean): Promise<void> {
  const { summary, options } = capture;
  if (isAlone) await openText(capture.yaml, capture.name);
  const file = await attach(capture);
  const scenario = isAlone ? undefined : run.value?.scenario;
  if (!scenario) return setValues({ 'rotor.capture.file': file });
  const durationMs = Math.min(MAX_REPLAY_MS, Math.ceil(summary.durationUs / 1000));
  const hall = scenario.sensors.find(
    (sensor) => sensor.type === 'hall' && sensor.magnets === summary.magnets,
  );
  const given = Object.entries({
    ...options,
    magnets: summary.magnets > 1 ? summary.magnets : undefined,
  }).filter(([, value]) => value !== undefined);
  feed.value = SIMULATED;
  change(
    `The rotor now follows ${file}: ${counted(summary.edges, 'edge')} at ${figure(summary.meanRpm, 4)} rpm.`,
    {
      duration: `${durationMs} ms`,
      ...(scenario.settlePs / 1e9 >= durationMs && { settle: '0 s' }),
      'rotor.capture': { file, ...Object.fromEntries(given) },
      ...(hall && { [`sensors.${hall.name}.captured`]: true }),
    },
  );
}

const names = (value: unknown, name: string): boolean =>
  typeof value === 'object' && value !== null
    ? Object.values(value).some((child) => names(child, name))
    : value === name;

/** It asks for the scenario's values, as one that has just opened, or lacks this very file, has no run. */
async function putIn(file: Attachment, key: string, message: string): Promise<void> {
  const data = await sideWorker().call('values', written.value!);
  if (key === 'display.content' && !data.display) {
    throw new InputError(
      `This scenario has no display to show "${file.name}" on.`,
      'Open one that has, from the gallery.',
    );
  }
  const reference = await attach(file);
  if (names(data, reference)) tell({ text: `The scenario now reads this ${reference}.` });
  else change(message, { [key]: reference }, data);
}

async function drop(file: File): Promise<void> {
  const found = await sideWorker().call('inspectFile', file);
  switch (found.kind) {
    case 'scenario':
      return show(await host.openDropped(file));
    case 'task-set':
      return openText(found.yaml, file.name);
    case 'recording':
      return playRecording(file);
    case 'capture':
      droppedCapture.value = file;
      return;
    case 'firmware':
      return putIn(found, 'firmware.file', `The firmware is now ${file.name}.`);
    case 'hex':
      return putIn(found, 'firmware.hex', `The firmware is now ${file.name}.`);
    case 'picture':
    case 'table':
      return putIn(found, 'display.content', `The display now shows ${file.name}.`);
  }
}

/** A scenario goes first, so that the files that came with it go into it. */
export async function dropAll(files: readonly File[]): Promise<void> {
  const isScenario = ({ name }: File): number => Number(/\.(ya?ml|json)$/i.test(name));
  for (const file of files.toSorted((a, b) => isScenario(b) - isScenario(a))) await attempt(() => drop(file));
}
