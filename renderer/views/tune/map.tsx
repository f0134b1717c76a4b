// Where the design holds, and what stops it elsewhere.
import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { mapOf } from '../../../sim/analysis/sweep/map.js';
import { figure } from '../../../sim/words.js';
import { Canvas, type Size } from '../../draw/canvas.js';
import { faded, rgba, type Color, type Painter } from '../../draw/painter.js';
import { nearestStop, type Knob } from '../../edit/knobs.js';
import { attempt } from '../../state/notices.js';
import { palette } from '../../state/palette.js';
import { setValues } from '../../state/runs.js';
import { mapKnobs, pointsDone, recentre, sweep, upKnobId, valuesAt, type Sweep } from '../../state/sweep.js';
import { SeenNow } from '../spinner/spinner.js';

const MARGIN = { left: 48, top: 22, right: 10, bottom: 22 };
const LETTER = rgba('#000000', 0.6);

const size = signal<Size>({ width: 0, height: 0 });
const pointed = signal<number | undefined>(undefined);

/** Each limit has a letter too, so that the map can be read without its colours. */
const legend = computed(() => {
  void pointsDone.value;
  const points = (sweep.value?.points ?? []).flatMap((point, cell) =>
    point ? { ...point, values: { cell } } : [],
  );
  const letters = new Set<string>();
  return mapOf([{ path: 'cell', values: [0] }], points).legend.map((entry) => {
    const letter =
      entry.key === 'holds' ? '' : ([...entry.key.toUpperCase()].find((each) => !letters.has(each)) ?? '');
    letters.add(letter);
    return { ...entry, letter };
  });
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

const title = ({ label, unit }: Knob): string => (unit ? `${label} (${unit})` : label);

function gridOf(
  { across, up }: Sweep,
  { width, height }: Size,
): { width: number; height: number; corner(cell: number): [number, number] } {
  const columns = across.values.length;
  const cellWidth = (width - MARGIN.left - MARGIN.right) / columns;
  const cellHeight = (height - MARGIN.top - MARGIN.bottom) / up.values.length;
  const corner = (cell: number): [number, number] => [
    MARGIN.left + (cell % columns) * cellWidth,
    height - MARGIN.bottom - (Math.floor(cell / columns) + 1) * cellHeight,
  ];
  return { width: cellWidth, height: cellHeight, corner };
}

function scene(): (painter: Painter) => void {
  const [map, entries, colors, own, hovered] = [
    sweep.value,
    legend.value,
    palette.value,
    ownCell.value,
    pointed.value,
  ];
  return (painter) => {
    if (!map) return;
    const { width, height, corner } = gridOf(map, painter);
    map.points.forEach((point, cell) => {
      const [x, y] = corner(cell);
      const entry = point && entries.find(({ key }) => key === (point.limit ?? 'holds'));
      painter.rect(x, y, width - 1, height - 1, entry ? rgba(entry.color) : faded(colors.line, 0.6));
      if (entry && Math.min(width, height) >= 12)
        painter.text(entry.letter, x + width / 2, y + height / 2 - 0.5, LETTER, 0.5);
    });
    const frame = (cell: number, thickness: number, color: Color): void => {
      const [x, y] = corner(cell).map((edge) => edge - 1);
      for (const top of [y, y + height + 1 - thickness]) painter.rect(x, top, width + 1, thickness, color);
      for (const left of [x, x + width + 1 - thickness]) painter.rect(left, y, thickness, height + 1, color);
    };
    if (hovered !== undefined) frame(hovered, 1, colors.text);
    if (own !== undefined) {
      frame(own, 4, colors.panel);
      frame(own, 2, colors.text);
    }
    map.across.values.forEach((value, column) => {
      if (column % Math.ceil(44 / width) === 0)
        painter.text(figure(value), corner(column)[0] + width / 2, painter.height - 11, colors.dim, 0.5);
    });
    map.up.values.forEach((value, row) => {
      const y = corner(row * map.across.values.length)[1] + height / 2;
      if (row % Math.ceil(15 / height) === 0) painter.text(figure(value), MARGIN.left - 6, y, colors.dim, 1);
    });
    painter.text(
      `${title(map.up.knob)} against ${title(map.across.knob).replace(/^./, (first) => first.toLowerCase())}`,
      MARGIN.left,
      11,
      colors.dim,
    );
  };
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
  return `${place} (${map.up.knob.note(y)}): ${point ? (point.reason ?? 'It holds.') : 'not run yet'}`;
});

function Legend(): JSX.Element {
  return (
    <ul
      class="map-legend"
      aria-label="Limits"
      aria-busy={pointsDone.value < (sweep.value?.points.length ?? 0)}
    >
      {legend.value.map(({ key, color, letter }) => (
        <li>
          <i style={{ background: color }}>{letter}</i>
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
        A map needs two of a rotor’s speed, a display and an SPI clock, and this scenario has fewer.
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
      <select
        aria-label="Vertical axis"
        value={mapKnobs.value.up.id}
        onChange={({ currentTarget }) => (upKnobId.value = currentTarget.value as Knob['id'])}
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
