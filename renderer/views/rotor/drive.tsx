// What a connected rotor is doing, and the buttons that command it.
import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { explainCut } from '../../../hw-bridge/guard/cut-text.js';
import type { RotorSession } from '../../../hw-bridge/session.js';
import { formatShare } from '../../../sim/core/words.js';
import { opened } from '../../state/document.js';
import { damage, disconnectRotor, isTurning, rotorState, uploadPicture } from '../../state/live.js';
import { attempt } from '../../state/notices.js';
import { recording, startRecording, stopRecording } from '../../state/recordings.js';
import { run } from '../../state/runs.js';
import { port } from './connect.js';
import { submit } from './submit.js';

const rpm = signal(900);
const mode = computed(() => rotorState.value?.status?.mode ?? 'idle');
const deviceName = computed(() => rotorState.value?.device?.name);
/** One that takes commands, as a sketch with the probe does not. */
const device = computed(() => (rotorState.value?.device?.probe ? undefined : rotorState.value?.device));
const awaitsUpload = computed(() => {
  const { feed, outline } = run.value ?? {};
  if (feed?.kind !== 'live' || !feed.onRotor) return false;
  const { content } = (outline!.data.display ?? {}) as { content?: unknown };
  return JSON.stringify(content) !== JSON.stringify(feed.onRotor.content);
});
/** By its latest turn, within 3 %. */
const isAtSpeed = (targetRpm: number): boolean =>
  isTurning.value && Math.abs((run.value?.turns.at(-1)?.measured.rpm ?? 0) / targetRpm - 1) < 0.03;
const statusText = computed(() => {
  const { link, status, cut } = rotorState.value ?? {};
  if (link !== 'connected')
    return link === 'lost' ? 'The link is lost. Trying to get it back…' : 'Connecting…';
  if (!status) return 'Connected.';
  const doing = {
    idle: isTurning.value ? 'Coasting, with the motor off' : 'Idle',
    armed: isTurning.value ? 'Armed, and coasting' : 'Armed',
    speed: `${isAtSpeed(status.targetRpm) ? 'Holding' : 'On its way to'} ${status.targetRpm} rpm`,
    duty: 'Driving',
    bench: 'Bench mode: the edges are faked',
  }[status.mode];
  return `${doing}${status.duty > 0 ? `, at ${formatShare(status.duty)} duty` : ''}. ${cut ? explainCut(cut).message : ''}`;
});

export function Drive({ rotor }: { rotor: RotorSession }): JSX.Element {
  const isArmed = ['armed', 'speed', 'duty'].includes(mode.value);
  const name = opened.value?.name.replace(/\.\w+$/, '');
  return (
    <>
      <p class="status" role="status">
        <b>{deviceName}</b> {statusText}
        {damage.value > 0 && <span class="warns"> {damage} damaged or lost.</span>}
      </p>
      {device.value && (
        <form class="fields" onSubmit={submit(() => rotor.driveAtSpeed(rpm.value))}>
          <label class="amount">
            <input
              type="number"
              aria-label="Speed (rpm)"
              required
              min={0}
              max={device.value.capRpm || undefined}
              value={rpm}
              onInput={({ currentTarget }) => (rpm.value = currentTarget.valueAsNumber)}
            />
            rpm
          </label>
          <button
            type="button"
            disabled={mode.value !== 'idle' || device.value.capRpm === 0}
            onClick={() => attempt(() => rotor.arm())}
          >
            Arm
          </button>
          <button class="primary" disabled={!isArmed}>
            Spin
          </button>
          <button
            type="button"
            disabled={isArmed}
            title="The board fakes its hall pulses, with the motor off"
            onClick={() => attempt(() => rotor.bench(rpm.value))}
          >
            Bench
          </button>
        </form>
      )}
      {awaitsUpload.value && (
        <p class="hint warns">
          The scenario’s picture has changed. The rotor and its twin show it after an upload.
        </p>
      )}
      <div class="fields">
        {recording.value ? (
          <button type="button" class="recording" onClick={() => attempt(stopRecording)}>
            ■ End recording
          </button>
        ) : (
          <button
            type="button"
            onClick={() => attempt(() => startRecording(rotor, port.value.trim(), `${name}.jsonl`))}
          >
            Record
          </button>
        )}
        {device.value && (
          <button type="button" disabled={!run.value} onClick={() => attempt(() => uploadPicture(rotor))}>
            Upload picture
          </button>
        )}
        <button type="button" onClick={disconnectRotor}>
          Disconnect
        </button>
      </div>
    </>
  );
}
