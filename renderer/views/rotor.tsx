// A real rotor: connecting, driving, recording and its console.
import { computed, signal, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { ReadingOf } from '../../hw-bridge/readings.js';
import type { RotorSession } from '../../hw-bridge/session.js';
import { DEFAULT_BAUD, EMULATED_PORT, type PortInfo } from '../../hw-bridge/transport.js';
import { psToUs } from '../../sim/kernel/time.js';
import { formatShare } from '../../sim/words.js';
import { gallery } from '../state/compare.js';
import { open, opened } from '../state/document.js';
import { playRecording } from '../state/drops.js';
import { host } from '../state/host.js';
import {
  connectRotor,
  consoleLines,
  disconnectRotor,
  recording,
  rotorState,
  session,
  startRecording,
  stopRecording,
} from '../state/live.js';
import { attempt, tell } from '../state/notices.js';
import { cursorPs, engine, feed, run } from '../state/runs.js';

/** The model of the rotor that the bundled firmware drives. */
const TWIN_NAME = 'bridge-rotor';
const STOPS: Partial<Record<ReadingOf<'status'>['stopCause'], string>> = {
  heartbeat: 'The firmware cut the motor, as it heard nothing from here.',
  stall: 'The firmware cut the motor, as it saw no hall edge.',
  overspeed: 'The firmware cut the motor, as it was over its speed cap.',
};

const form = {
  port: signal(EMULATED_PORT),
  baud: signal(DEFAULT_BAUD),
  isText: signal(false),
  rpm: signal(900),
};

const submit =
  (action: () => unknown) =>
  (event: Event): void => {
    event.preventDefault();
    void attempt(action);
  };

function Connect(): JSX.Element {
  const ports = useSignal<PortInfo[]>([]);
  const list = (): void => void attempt(async () => (ports.value = await host.listPorts()));
  useEffect(list, []);
  const { port, baud, isText } = form;
  return (
    <form
      class="fields"
      onSubmit={submit(() => connectRotor(port.value.trim(), { baud: baud.value, text: isText.value }))}
    >
      <label class="wide">
        Port
        <input
          list="ports"
          required
          value={port}
          onFocus={list}
          onInput={({ currentTarget }) => (port.value = currentTarget.value)}
        />
      </label>
      <datalist id="ports">
        {ports.value.map(({ path, description }) => (
          <option value={path}>{description}</option>
        ))}
      </datalist>
      <label>
        Baud
        <input
          type="number"
          required
          min={300}
          value={baud}
          onInput={({ currentTarget }) => (baud.value = currentTarget.valueAsNumber)}
        />
      </label>
      <button class="primary">Connect</button>
      <label class="check">
        <input
          type="checkbox"
          checked={isText}
          onChange={({ currentTarget }) => (isText.value = currentTarget.checked)}
        />
        It only prints its periods
      </label>
      <p class="hint">
        Nothing spins on connecting. The port “{EMULATED_PORT}” is a built-in rotor, to try this with no
        hardware.
      </p>
    </form>
  );
}

const mode = computed(() => rotorState.value?.status?.mode ?? 'idle');
const device = computed(() => rotorState.value?.device);
const statusText = computed(() => {
  const { link, status } = rotorState.value ?? {};
  if (link !== 'connected')
    return link === 'lost' ? 'The link is lost. Trying to get it back…' : 'Connecting…';
  if (!status) return 'Connected.';
  const doing = {
    idle: 'Idle',
    armed: 'Armed',
    speed: `Holding ${status.targetRpm} rpm`,
    duty: 'Driving',
    bench: 'Bench mode: the edges are faked',
  }[status.mode];
  return `${doing}${status.duty > 0 ? `, at ${formatShare(status.duty)} duty` : ''}. ${STOPS[status.stopCause] ?? ''}`;
});

async function upload(rotor: RotorSession): Promise<void> {
  const { call, outline } = run.value!;
  await rotor.upload(await call('table', outline.id));
  tell({ text: 'The rotor has the whole picture.' });
}

function Drive({ rotor }: { rotor: RotorSession }): JSX.Element {
  const { rpm } = form;
  const isArmed = ['armed', 'speed', 'duty'].includes(mode.value);
  const name = opened.value?.name.replace(/\.\w+$/, '');
  return (
    <>
      <p class="status" role="status">
        <span>
          <b>{device.value?.name}</b> {statusText}
        </span>
      </p>
      {device.value && (
        <form class="fields" onSubmit={submit(() => rotor.driveAtSpeed(rpm.value))}>
          <label>
            Speed (rpm)
            <input
              type="number"
              required
              min={0}
              max={device.value.capRpm || undefined}
              value={rpm}
              onInput={({ currentTarget }) => (rpm.value = currentTarget.valueAsNumber)}
            />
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
      <div class="fields">
        {recording.value ? (
          <button type="button" class="recording" onClick={() => attempt(stopRecording)}>
            ■ End recording
          </button>
        ) : (
          <button type="button" onClick={() => attempt(() => startRecording(`${name}.jsonl`))}>
            Record
          </button>
        )}
        {device.value && (
          <button type="button" disabled={!run.value} onClick={() => attempt(() => upload(rotor))}>
            Upload picture
          </button>
        )}
        <button type="button" title="Forget the turns and findings so far" onClick={() => engine.restart()}>
          Clear
        </button>
        <button type="button" onClick={disconnectRotor}>
          Disconnect
        </button>
      </div>
    </>
  );
}

function Console({ rotor }: { rotor: RotorSession }): JSX.Element {
  const line = useSignal('');
  const send = submit(async () => {
    await rotor.sendLine(line.value);
    line.value = '';
  });
  return (
    <form class="fields" onSubmit={send}>
      {consoleLines.value.length > 0 && (
        <div class="console" role="log">
          <pre>{consoleLines.value.join('\n')}</pre>
        </div>
      )}
      <input
        class="wide"
        aria-label="Console line"
        placeholder="A line for the device, such as HELP"
        value={line}
        onInput={({ currentTarget }) => (line.value = currentTarget.value)}
      />
      <button>Send</button>
    </form>
  );
}

const turn = computed(() => {
  void run.value?.kept.value;
  return run.value?.turns.findLast(({ atUs }) => atUs <= psToUs(cursorPs.value) + 1);
});

function Turn(): JSX.Element | null {
  if (!turn.value) return null;
  const sides = [turn.value.measured, turn.value.predicted];
  const rows: [string, (number | undefined)[]][] = [
    ['Speed (rpm)', sides.map(({ rpm }) => rpm)],
    ['Columns shown', sides.map(({ timing }) => timing?.columnsShown)],
    ['Overruns', sides.map(({ timing }) => timing?.overruns)],
    ['Worst latency (µs)', sides.map(({ timing }) => timing?.worstLatencyUs)],
  ];
  return (
    <table class="figures" aria-label="The latest turn">
      <thead>
        <tr>
          <td />
          <th>Measured</th>
          <th>Predicted</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, values]) => (
          <tr>
            <th scope="row">{name}</th>
            {values.map((value) => (
              <td>{value?.toFixed(0) ?? '–'}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function chooseRecording(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file' });
  input.addEventListener('change', () => input.files?.[0] && playRecording(input.files[0]));
  input.click();
}

export function Rotor(): JSX.Element {
  const [source, rotor] = [feed.value, session.value];
  const model = gallery.value.find(({ name, path }) => name === TWIN_NAME && path !== opened.value?.path);
  return (
    <div class="scrolls rotor">
      {source.kind === 'recorded' ? (
        <p class="status">
          <b>{source.file.name}</b>{' '}
          <button type="button" onClick={chooseRecording}>
            Open another
          </button>
        </p>
      ) : rotor ? (
        <Drive rotor={rotor} />
      ) : (
        <Connect />
      )}
      <Turn />
      {rotor && <Console rotor={rotor} />}
      <p class="hint">
        Hall edges and the device’s counts are measured. The angle between edges, every job and the picture
        are inferred, by running the open scenario on those edges.
        {model && (
          <>
            For the bundled firmware,{' '}
            <button type="button" class="link" onClick={() => attempt(() => open(model.path))}>
              open {TWIN_NAME}
            </button>
          </>
        )}
      </p>
    </div>
  );
}
