import type { JSX } from 'preact';

/** Outlines on a grid of 16. */
const PATHS = {
  play: 'M5 3l8 5-8 5z',
  pause: 'M5.5 3.5v9M10.5 3.5v9',
  step: 'M6 4l4 4-4 4',
  'step-back': 'M10 4L6 8l4 4',
  turn: 'M4 4l4 4-4 4M11.5 4v8',
  'turn-back': 'M12 4L8 8l4 4M4.5 4v8',
  fit: 'M2 4v8M14 4v8M4.5 8h7M6.5 6l-2 2 2 2M9.5 6l2 2-2 2',
  theme: 'M8 2.5a5.5 5.5 0 100 11 5.5 5.5 0 000-11zM8 2.5v11M10 3v10M12 4.5v7',
  help: 'M5.7 6a2.3 2.3 0 113.5 2c-.8.5-1.2.9-1.2 1.8M8 12.5v.1',
  undo: 'M5.5 3L2.5 6l3 3M2.5 6h7a3.5 3.5 0 010 7H7',
  redo: 'M10.5 3l3 3-3 3M13.5 6h-7a3.5 3.5 0 000 7H9',
  folder: 'M2 4h4l1.5 1.5H14V12.5H2z',
  up: 'M8 13V3.5M4 7.5l4-4 4 4',
  close: 'M4 4l8 8M12 4l-8 8',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
