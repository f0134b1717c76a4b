import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { RotorSession } from '../../../hw-bridge/session.js';
import { consoleLines } from '../../state/live.js';
import { submit } from './submit.js';

export function Console({ rotor }: { rotor: RotorSession }): JSX.Element {
  const line = useSignal('');
  const send = submit(async () => {
    await rotor.sendLine(line.value);
    line.value = '';
  });
  return (
    <form class="fields" onSubmit={send}>
      {consoleLines.value.length > 0 && (
        <div class="console" role="log" aria-label="Console">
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
