// Turns the camera of a stack of layers.
import type { HTMLAttributes } from 'preact';
import { orbit } from '../../state/layout.js';

const ORBIT_DEG_PER_PX = 0.5;
const ORBIT_KEY_DEG = 10;

function turn(byX: number, byY: number): void {
  const { tiltDeg, turnDeg } = orbit.value;
  orbit.value = { tiltDeg: Math.max(0, Math.min(90, tiltDeg - byY)), turnDeg: turnDeg - byX };
}

export const ORBITING: HTMLAttributes<HTMLElement> = {
  tabIndex: 0,
  title: 'Drag, or use the arrow keys, to look from another side',
  onPointerDown: ({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId),
  onPointerMove: ({ buttons, movementX, movementY }) =>
    buttons === 1 && turn(ORBIT_DEG_PER_PX * movementX, ORBIT_DEG_PER_PX * movementY),
  onKeyDown(event) {
    const [byX, byY] =
      { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key] ?? [];
    if (byX === undefined) return;
    event.preventDefault();
    turn(ORBIT_KEY_DEG * byX, ORBIT_KEY_DEG * byY!);
  },
};
