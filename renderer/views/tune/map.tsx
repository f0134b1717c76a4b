// Where the design holds, and what stops it elsewhere.
import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { figure } from '../../../sim/core/words.js';
import { Canvas } from '../../draw/canvas.js';
import type { Painter } from '../../draw/painter.js';
import { nearestStop } from '../../edit/knobs.js';
import { attempt } from '../../state/notices.js';
import { palette } from '../../state/palette.js';
import { setValues } from '../../state/runs.js';
import {
  isSweepStopped,
  mapKnobs,
  pointsDone,
  recentre,
  sweep,
  upKnobId,
  valuesAt,
} from '../../state/sweep.js';
import type { Size } from '../../ui/use-size.js';
import { SeenNow } from '../spinner/spinner.js';
import { FLICKERS, gridOf, keyOf, paintMap, type MapEntry } from './paint-map.js';

const LIMIT_COLORS = ['fails', 'lost', 'value', 'task-3', 'bus'] as const;
const NOT_FAILING: readonly MapEntry[] = [
  { key: 'holds', letter: '', color: 'holds', alpha: 0.4 },
  { key: FLICKERS, letter: '~', color: 'warns', alpha: 0.6 },
  { key: 'unjudged', letter: '?', color: 'dim', alpha: 0.7 },
];

const size = signal<Size>({ width: 0, height: 0 });
const pointed = signal<number | undefined>(undefined);

/** Each limit has a letter too, so that the map can be read without its colours. */
const legend = computed((): MapEntry[] => {
  void pointsDone.value;
  const keys = new Set(sweep.value?.points.flatMap((point) => (point ? keyOf(point) : [])));
  const limits = [...keys].filter((key) => !NOT_FAILING.some((entry) => entry.key === key));
  const letters = new Set<string>();
  const entries = limits.map((key, index) => {
    const letter = [...key.toUpperCase()].find((each) => !letters.has(each)) ?? '';
    letters.add(letter);
    return { key, letter, color: LIMIT_COLORS[index % LIMIT_COLORS.length], alpha: 0.9 };
  });
  return [...NOT_FAILING.filter(({ key }) => key === 'holds' || keys.has(key)), ...entries];
});

/** Where the open scenario lies, if it is on the map. */
const ownCell = computed(() => {
  if (!sweep.value || !mapKnobs.value) return undefined;
  const [column, row] = (['across', 'up'] as const).map((side) => {
    const [{ values }, { value }] = [sweep.value![side], mapKnobs.value![side]];
    return value >= 0.95 * values[0] && value <= 1.05 * values.at(-1)! ? nearestStop(values, value) : NaN;
  });
  return Number.isNaN(row + column) ? undefined : row * sweep.value.across.values.length + column;
});

function scene(): (painter: Painter) => void {
  const map = sweep.value;
  const frame = { entries: legend.value, colors: palette.value, own: ownCell.value, hovered: pointed.value };
  return (painter) => map && paintMap(painter, { map, ...frame });
}

function cellAt({ offsetX, offsetY }: MouseEvent): number | undefined {
  const { width, height, corner } = gridOf(sweep.value!, size.value);
  const cell = sweep.value!.points.findIndex((_, index) => {
    const [x, y] = corner(index);
    return offsetX >= x && offsetX < x + width && offsetY >= y && offsetY < y + height;
  });
  return cell < 0 ? undefined : cell;
}

function load(cell: number | undefined): void {
  if (cell === undefined) return;
  const { across, up } = sweep.value!;
  const [x, y] = valuesAt(sweep.value!, cell);
  void attempt(() => setValues({ ...across.knob.overrides(x), ...up.knob.overrides(y) }));
}

function walk(event: KeyboardEvent): void {
  const { across, points } = sweep.value!;
  const by = {
    ArrowLeft: -1,
    ArrowRight: 1,
    ArrowUp: across.values.length,
    ArrowDown: -across.values.length,
    Enter: 0,
  }[event.key];
  if (by === undefined) return;
  event.preventDefault();
  const cell = (pointed.value ?? ownCell.value ?? 0) + by;
  if (cell >= 0 && cell < points.length) pointed.value = cell;
  if (by === 0) load(cell);
}

const readout = computed(() => {
  const [map, cell] = [sweep.value, pointed.value];
  if (!map) return '';
  if (cell === undefined || cell >= map.points.length)
    return pointsDone.value < map.points.length
      ? `${pointsDone.value} of ${map.points.length} points have run.`
      : 'Click a point to load it.';
  void pointsDone.value;
  const [x, y] = valuesAt(map, cell);
  const point = map.points[cell];
  const place = `${figure(x, 4)} ${map.across.knob.unit}, ${figure(y)} ${map.up.knob.unit}`
    .replace(' °', '°')
    .trim();
  const note = map.up.knob.note(y);
  return `${place}${note && ` (${note})`}: ${point ? (point.reason ?? `It ${keyOf(point)}.`) : 'not run yet'}`;
});

function Legend(): JSX.Element {
  return (
    <ul
      class="map-legend"
      aria-label="Limits"
      aria-busy={pointsDone.value < (sweep.value?.points.length ?? 0)}
    >
      {legend.value.map(({ key, color, alpha, letter }) => (
        <li>
          <i style={{ background: `rgb(from var(--${color}) r g b / ${alpha})` }}>{letter}</i>
          {key}
        </li>
      ))}
    </ul>
  );
}

export function MapView(): JSX.Element {
  if (!sweep.value)
    return (
      <p class="empty">
        A map needs two sliders under Tune, and this scenario has fewer. A sketch’s constants can be added
        there.
      </p>
    );
  return (
    <div class="with-aside">
      <div class="map">
        <div
          class="grid"
          tabIndex={0}
          onPointerMove={(event) => (pointed.value = cellAt(event))}
          onPointerLeave={() => (pointed.value = undefined)}
          onClick={(event) => load(cellAt(event))}
          onKeyDown={walk}
        >
          <Canvas label="Map of the sweep" scene={scene} size={size} />
        </div>
        <Legend />
        <p class="readout">{readout}</p>
      </div>
      <div class="room">
        <SeenNow />
      </div>
    </div>
  );
}

export function MapControls(): JSX.Element | null {
  if (!mapKnobs.value) return null;
  return (
    <>
      {isSweepStopped.value && (
        <button type="button" class="link" onClick={() => (isSweepStopped.value = false)}>
          Finish the map
        </button>
      )}
      <select
        aria-label="Vertical axis"
        value={mapKnobs.value.up.id}
        onChange={({ currentTarget }) => (upKnobId.value = currentTarget.value)}
      >
        {mapKnobs.value.others.map(({ id, label }) => (
          <option value={id}>{label}</option>
        ))}
      </select>
      <button type="button" onClick={recentre}>
        Centre on this point
      </button>
    </>
  );
}
