import type { Signal } from '@preact/signals';
import type { JSX, TargetedPointerEvent } from 'preact';

const KEY_SHARE = 0.03;
const LEAST_SHARE = 0.15;

interface SplitProps {
  readonly direction: 'row' | 'column';
  readonly label: string;
  /** The first pane's. */
  readonly share: Signal<number>;
  readonly children: [JSX.Element, JSX.Element];
}

/** Two panes, with a bar between them that can be dragged. */
export function Split({ direction, label, share, children: [first, second] }: SplitProps): JSX.Element {
  const isRow = direction === 'row';
  const set = (wanted: number): void =>
    void (share.value = Math.max(LEAST_SHARE, Math.min(1 - LEAST_SHARE, wanted)));
  const drag = ({ currentTarget, clientX, clientY, pointerId }: TargetedPointerEvent<HTMLElement>): void => {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const box = currentTarget.parentElement!.getBoundingClientRect();
    set(isRow ? (clientX - box.left) / box.width : (clientY - box.top) / box.height);
  };
  const nudge = (event: KeyboardEvent): void => {
    const by = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (!by) return;
    event.preventDefault();
    set(share.value + by * KEY_SHARE);
  };
  const sizes = `minmax(0, ${share.value}fr) 1px minmax(0, ${1 - share.value}fr)`;
  return (
    <div
      class={`split ${direction}`}
      style={isRow ? { gridTemplateColumns: sizes } : { gridTemplateRows: sizes }}
    >
      {first}
      <div
        role="separator"
        tabIndex={0}
        aria-label={label}
        aria-orientation={isRow ? 'vertical' : 'horizontal'}
        aria-valuenow={Math.round(100 * share.value)}
        onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
        onPointerMove={drag}
        onKeyDown={nudge}
      />
      {second}
    </div>
  );
}
