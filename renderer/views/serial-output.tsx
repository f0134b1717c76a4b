// What the firmware printed: as text or, where it speaks a binary protocol, as bytes.
import type { JSX } from 'preact';
import { run } from '../state/runs.js';

const MAX_BYTES = 1024;
const BYTES_PER_LINE = 16;
const NOT_TEXT = /[^\P{Cc}\t\n\r]|\uFFFD/u;

function hexDump(): string {
  const { length, columns } = run.value!.trace.track('serial', 'out');
  const bytes = Array.from(
    columns.value.subarray(0, Math.min(length, MAX_BYTES)),
    (byte, at) => byte.toString(16).padStart(2, '0') + ((at + 1) % BYTES_PER_LINE === 0 ? '\n' : ' '),
  );
  return bytes.join('') + (length > MAX_BYTES ? `and ${length - MAX_BYTES} more` : '');
}

export function SerialOutput({ text }: { text: string }): JSX.Element {
  return (
    <figure class="serial" aria-label="Serial output">
      <figcaption>Serial output</figcaption>
      <pre tabIndex={0}>{NOT_TEXT.test(text) ? hexDump() : text}</pre>
    </figure>
  );
}
