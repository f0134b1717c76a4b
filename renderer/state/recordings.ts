// Recording a live rotor, and replaying a recording.
import { signal } from '@preact/signals';
import type { Subscription } from 'rxjs';
import { recordingHeader, recordingLine } from '../../hw-bridge/recording.js';
import type { RotorSession } from '../../hw-bridge/session.js';
import type { RecordingFile } from '../host.js';
import { chooseFile } from '../host/choose-file.js';
import { fromNow } from './from-now.js';
import { host } from './host.js';
import { panel } from './layout.js';
import { attempt, baseName, fail, tell } from './notices.js';
import { feed } from './runs.js';

/** The one that is being made. */
export const recording = signal<{ file: RecordingFile; listening: Subscription } | undefined>(undefined);

/** Gives the one that was last made or replayed. */
let latest: (() => Promise<File>) | undefined;

export function playRecording(file: File): void {
  latest = async () => file;
  feed.value = { kind: 'recorded', file };
  panel.value = 'Rotor';
}

export async function chooseRecording(): Promise<void> {
  const file = await chooseFile();
  if (file) playRecording(file);
}

/** Ends a recording that is being made, and replays it; else the last one; else asks for one. */
export async function replayLatest(): Promise<void> {
  await stopRecording();
  if (latest) playRecording(await latest());
  else await chooseRecording();
}

/** It ends by itself when the session does. */
export async function startRecording(rotor: RotorSession, portName: string, name: string): Promise<void> {
  const file = await host.record(name);
  if (!file) return;
  if (rotor.state.link === 'closed') return file.close();
  const append = (line: string): void =>
    void file.append(line).catch((error) => {
      fail(error);
      return attempt(stopRecording);
    });
  append(recordingHeader(portName));
  const listening = rotor.reading$.subscribe({
    next: fromNow(rotor.state.device, (reading) => append(recordingLine(reading))),
    complete: () => void attempt(stopRecording),
  });
  recording.value = { file, listening };
}

export async function stopRecording(): Promise<void> {
  if (!recording.value) return;
  const { file, listening } = recording.value;
  recording.value = undefined;
  listening.unsubscribe();
  latest = async () => new File([(await file.read()) as BlobPart], baseName(file.path));
  await file.close();
  tell({ text: `Recorded to ${file.path}.` });
}
