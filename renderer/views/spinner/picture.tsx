// One picture of a run at the time cursor. The worker draws the light, and pixi.js shows it under a dial.
import { computed, effect, useSignal, type ReadonlySignal } from '@preact/signals';
import type { JSX, HTMLAttributes } from 'preact';
import { useCallback, useLayoutEffect, useMemo } from 'preact/hooks';
import { sweepOf, TAU } from '../../../sim/display/geometry.js';
import { formatShare } from '../../../sim/words.js';
import { Canvas, type Size } from '../../draw/canvas.js';
import { rgba } from '../../draw/painter.js';
import type { Surface } from '../../draw/surface.js';
import type { Picture, PictureQuery, Subject } from '../../engine/protocol.js';
import type { Run } from '../../engine/run.js';
import { exposure, isPlaying, pictureTimePs } from '../../state/clock.js';
import { layer, orbit } from '../../state/layout.js';
import { fail } from '../../state/notices.js';

/** The cost of a picture grows with its area, so one that moves is coarser. */
const MOST_PX = { playing: 440, paused: 900 };
const ORBIT_DEG_PER_PX = 0.5;
const ORBIT_KEY_DEG = 10;
const DIAL = rgba('#8792a8', 0.55);
const POINTER = rgba('#e8ecf4');

export const layersOf = ({ scenario: { display } }: Run): number =>
  display?.arms.length ? sweepOf(display).heightsMm.length : 0;

function queryOf(run: Run, subject: Subject, { width, height }: Size): PictureQuery {
  const chosen = subject !== 'seen' && exposure.value === 'arm' ? 'turn' : exposure.value;
  const size = Math.min(
    Math.round(Math.min(width, height) * devicePixelRatio),
    MOST_PX[isPlaying.value ? 'playing' : 'paused'],
  );
  const shownLayer = layer.value === undefined ? undefined : Math.min(layer.value, layersOf(run) - 1);
  const view =
    layersOf(run) === 1
      ? { size }
      : shownLayer === undefined
        ? { size, ...orbit.value }
        : { size, layer: shownLayer };
  return { subject, exposure: chosen, atPs: pictureTimePs(run, chosen), view };
}

/** Marks every 30°, and a pointer at the rotor's angle. */
function paintDial(surface: Surface, radius: number, pointerTurns: number | undefined): void {
  const wedge = (
    turns: number,
    inner: number,
    outer: number,
    innerHalf: number,
    outerHalf: number,
    color: number,
  ): void => {
    const [sin, cos] = [Math.sin(TAU * turns), Math.cos(TAU * turns)];
    const corner = (out: number, side: number): number[] => [
      surface.width / 2 + out * sin + side * cos,
      surface.height / 2 - out * cos + side * sin,
    ];
    surface.polygon(
      [
        corner(inner, -innerHalf),
        corner(outer, -outerHalf),
        corner(outer, outerHalf),
        corner(inner, innerHalf),
      ].flat(),
      color,
    );
  };
  for (let mark = 0; mark < 12; mark++)
    wedge(mark / 12, radius - (mark % 3 === 0 ? 7 : 4), radius, 0.25, 0.25, DIAL);
  if (pointerTurns !== undefined) wedge(pointerTurns, radius - 8, radius, 0.1, 4, POINTER);
}

function turn(byX: number, byY: number): void {
  const { tiltDeg, turnDeg } = orbit.value;
  orbit.value = { tiltDeg: Math.max(0, Math.min(90, tiltDeg - byY)), turnDeg: turnDeg - byX };
}

const ORBITING: HTMLAttributes<HTMLElement> = {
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

interface PictureProps {
  readonly run: ReadonlySignal<Run | undefined>;
  readonly subject: Subject;
  readonly label: string;
  readonly caption: JSX.Element | string;
}

export function PictureView({ run, subject, label, caption }: PictureProps): JSX.Element {
  const size = useSignal<Size>({ width: 0, height: 0 });
  const shown = useSignal<(Picture & { run: Run; query: PictureQuery }) | undefined>(undefined);
  const isWaiting = useSignal(true);

  // One picture is asked for at a time, and then the latest that is wanted.
  useLayoutEffect(() => {
    let wanted: { run: Run; query: PictureQuery; key: string } | undefined;
    let isAsking = false;
    async function ask(): Promise<void> {
      isAsking = isWaiting.value = true;
      for (let asked; wanted && asked !== wanted;) {
        asked = wanted;
        const picture = await asked.run.call('picture', asked.run.outline.id, asked.query).catch(fail);
        if (picture && wanted) shown.value = { ...picture, ...asked };
      }
      isAsking = isWaiting.value = false;
    }
    const stop = effect(() => {
      if (!run.value || layersOf(run.value) === 0 || Math.min(size.value.width, size.value.height) < 8)
        return;
      const query = queryOf(run.value, subject, size.value);
      const key = JSON.stringify(query);
      if (wanted?.run === run.value && wanted.key === key) return;
      wanted = { run: run.value, query, key };
      if (!isAsking) void ask();
    });
    return () => {
      wanted = undefined;
      stop();
    };
  }, [run, subject]);

  const scene = useCallback(() => {
    const picture = shown.value;
    return (surface: Surface): void => {
      if (!picture) return;
      const { width, height } = surface;
      const side = Math.min(width, height);
      surface.image(picture.bitmap, (width - side) / 2, (height - side) / 2, side, side);
      const { view, atPs, exposure: chosen } = picture.query;
      if (view.tiltDeg !== undefined) return;
      const sense = picture.run.scenario.rotor?.direction === 'ccw' ? -1 : 1;
      const angleTurns = chosen === 'arm' ? picture.run.trace.rotorAt(atPs)?.angleTurns : undefined;
      paintDial(surface, side / 2 - 1, angleTurns && sense * angleTurns);
    };
  }, []);

  const likeness = useMemo(
    () =>
      computed(() =>
        shown.value?.likeness === undefined ? '' : `${formatShare(shown.value.likeness)} alike`,
      ),
    [],
  );
  const isStack = run.value !== undefined && layersOf(run.value) > 1 && layer.value === undefined;
  return (
    <figure
      class={isStack ? 'picture orbits' : 'picture'}
      aria-busy={isWaiting}
      {...(isStack ? ORBITING : {})}
    >
      <Canvas label={label} scene={scene} size={size} />
      <figcaption>
        {caption}
        <small>{likeness}</small>
      </figcaption>
    </figure>
  );
}
