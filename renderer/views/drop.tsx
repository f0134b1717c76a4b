// Dropped files: the veil while one is over the window, and the questions about a capture.
import { useSignal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { CaptureOptions } from '../../sim/formats/captures/types.js';
import { usToPs } from '../../sim/kernel/time.js';
import { figure, formatShare, formatTime } from '../../sim/words.js';
import { problemOf } from '../engine/problem.js';
import { drop, droppedCapture, takeCapture } from '../state/drops.js';
import { attempt, problemText } from '../state/notices.js';
import { run } from '../state/runs.js';
import { sideWorker } from '../state/workers.js';
import { Modal } from '../ui/modal.js';
import type { ReadCapture } from '../workers/inspect.js';

export function DropVeil(): JSX.Element | null {
  const depth = useSignal(0);
  useEffect(() => {
    // These come before the editor's own, which would paste a dropped file's text.
    const listen = (
      type: 'dragenter' | 'dragleave' | 'dragover' | 'drop',
      action: (event: DragEvent) => void,
    ): void =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          event.stopPropagation();
          action(event);
        },
        { capture: true },
      );
    listen('dragenter', () => depth.value++);
    listen('dragleave', () => depth.value--);
    listen('dragover', () => {});
    listen('drop', async ({ dataTransfer }) => {
      depth.value = 0;
      // A scenario goes first, so that the files that came with it go into it.
      const isScenario = ({ name }: File): number => Number(/\.ya?ml$/i.test(name));
      for (const file of [...dataTransfer!.files].toSorted((a, b) => isScenario(b) - isScenario(a)))
        await attempt(() => drop(file));
    });
  }, []);
  if (depth.value <= 0) return null;
  return (
    <div class="veil">
      <b>Drop it here</b>
      <p>A scenario, picture, C table, firmware, logic capture, serial log, SimSo task set or recording</p>
    </div>
  );
}

function Summary({ summary }: ReadCapture): JSX.Element {
  const { form, channel, edges, durationUs, meanRpm, minRpm, maxRpm, wander, bounces, missedPulses } =
    summary;
  const rows = [
    ['Form', channel ? `${form}, “${channel}”` : form],
    ['Edges', `${edges} in ${formatTime(usToPs(durationUs))}`],
    ['Speed', `${figure(meanRpm, 5)} rpm, from ${figure(minRpm, 5)} to ${figure(maxRpm, 5)}`],
    ['Wander', formatShare(wander)],
    ['Extra edges', String(bounces)],
    ['Missed pulses', String(missedPulses)],
  ];
  return <dl>{rows.flatMap(([name, value]) => [<dt>{name}</dt>, <dd>{value}</dd>])}</dl>;
}

export function CaptureDialog({ file }: { file: File }): JSX.Element {
  const options = useSignal<CaptureOptions>({ magnets: 1 });
  const result = useSignal<ReadCapture | string | undefined>(undefined);
  useSignalEffect(() => {
    const asked = options.value;
    result.value = undefined;
    void sideWorker()
      .call('readCapture', file, asked)
      .catch((error) => problemText(problemOf(error)))
      .then((outcome) => options.value === asked && (result.value = outcome));
  });
  const capture = typeof result.value === 'object' ? result.value : undefined;
  const close = (): void => (droppedCapture.value = undefined);
  const use = (isAlone: boolean): void => {
    close();
    void attempt(() => takeCapture(capture!, isAlone));
  };
  const field = (label: string, key: 'channel' | 'unit', example: string): JSX.Element => (
    <label>
      {label}
      <input
        placeholder={example}
        onChange={({ currentTarget }) =>
          (options.value = { ...options.value, [key]: currentTarget.value.trim() || undefined })
        }
      />
    </label>
  );
  return (
    <Modal title={file.name} class="capture" onClose={close}>
      {capture ? (
        <Summary {...capture} />
      ) : (
        <p class={result.value ? 'problem' : 'empty'} role="status">
          {typeof result.value === 'string' ? result.value : 'Reading…'}
        </p>
      )}
      <div class="fields">
        {field('Channel', 'channel', 'found by itself')}
        {field('Unit', 'unit', 'as the file says')}
        <label>
          Magnets
          <input
            type="number"
            min={1}
            max={1000}
            value={options.value.magnets}
            onChange={({ currentTarget }) =>
              currentTarget.reportValidity() &&
              (options.value = { ...options.value, magnets: currentTarget.valueAsNumber || 1 })
            }
          />
        </label>
      </div>
      <footer>
        <button type="button" disabled={!capture} onClick={() => use(true)}>
          Open it alone
        </button>
        <button
          type="button"
          class="primary"
          disabled={!capture || !run.value?.scenario.rotor}
          onClick={() => use(false)}
        >
          Drive this scenario’s rotor
        </button>
      </footer>
    </Modal>
  );
}
