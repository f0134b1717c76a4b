import type { JSX } from 'preact';
import { COMMANDS } from '../state/commands.js';
import { keyText } from '../state/keys.js';
import { dialog } from '../state/layout.js';
import { Modal } from '../ui/modal.js';

const MOUSE = [
  ['Wheel', 'Zoom the timeline'],
  ['Drag', 'Pan; on the ruler, scrub'],
  ['Click', 'Set the cursor'],
  ['Shift+Drag', 'Measure'],
  ['Esc, Tab', 'Leave the editor'],
];

export function Shortcuts(): JSX.Element {
  const keys = Object.values(COMMANDS).flatMap(({ keys: [key], label }) =>
    key ? [[keyText(key), label]] : [],
  );
  return (
    <Modal title="Keys and mouse" class="shortcuts" onClose={() => (dialog.value = undefined)}>
      <ul>
        {[...keys, ...MOUSE].map(([key, label]) => (
          <li>
            {label}
            <kbd>{key}</kbd>
          </li>
        ))}
      </ul>
    </Modal>
  );
}
