// What happens to a file that is dropped on the window.
import { signal } from '@preact/signals';
import { InputError } from '../../sim/errors.js';
import { counted, figure } from '../../sim/words.js';
import type { ReadCapture } from '../workers/inspect.js';
import { fileChanges, opened, scenarioFile, show, text } from './document.js';
import { host } from './host.js';
import { panel } from './layout.js';
import { tell } from './notices.js';
import { feed, run, setValues, SIMULATED } from './runs.js';
import { forgetFiles, sideWorker } from './workers.js';

const MAX_REPLAY_MS = 60_000;

/** A capture that is being asked about: it may need a channel or a unit, and it can go two ways. */
export const droppedCapture = signal<File | undefined>(undefined);

async function attach({ name, bytes }: { name: string; bytes: Uint8Array }): Promise<string> {
  const reference = await host.attach(opened.value!.path, name, bytes);
  forgetFiles();
  return reference;
}

/** Changes the text, and offers the way back. */
function change(message: string, values: Record<string, unknown>): void {
  const [before, file] = [text.value, scenarioFile.value!];
  setValues(values);
  tell({ text: message, action: { label: 'Undo', run: () => file.edit(before) } });
}

async function openText(yaml: string, from: string): Promise<void> {
  feed.value = SIMULATED;
  show(await host.openDropped(new File([yaml], from.replace(/(\.\w+)?$/, '.yaml'))));
}

export function playRecording(file: File): void {
  feed.value = { kind: 'recorded', file };
  panel.value = 'Rotor';
}

/** Either drives the open scenario's rotor with a capture, or opens the capture by itself. */
export async function takeCapture(capture: ReadCapture, isAlone: boolean): Promise<void> {
  const { summary, options } = capture;
  if (isAlone) await openText(capture.yaml, capture.name);
  const file = await attach(capture);
  const scenario = isAlone ? undefined : run.value?.scenario;
  if (!scenario) {
    // It was opened before the capture was attached to it.
    fileChanges.value++;
    return setValues({ 'rotor.capture.file': file });
  }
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

export async function drop(file: File): Promise<void> {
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
    case 'hex':
      return change(`The firmware is now ${file.name}.`, {
        [found.kind === 'hex' ? 'firmware.hex' : 'firmware.file']: await attach(found),
      });
    default:
      if (run.value?.scenario.display)
        return change(`The display now shows ${file.name}.`, { 'display.content': await attach(found) });
      throw new InputError(
        `This scenario has no display to show "${file.name}" on.`,
        'Open one that has, from the gallery.',
      );
  }
}
