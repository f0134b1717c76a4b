// Cuts chains of LEDs into arms, by which parts of them show the same picture.
import { bestOf, mean, range, thinned } from '../tally.js';
import { centred, match, matches, meanOf, varying, type Rows } from './exposure.js';

export interface Part {
  /** Its bus, by number. */
  readonly bus: number;
  readonly rows: Rows;
  /** How far ahead of the first it is. Absent for one that goes on where the last one ends. */
  readonly angleDeg?: number;
  readonly isReversed?: boolean;
  /** Unused outputs before it. */
  readonly skip?: number;
  /** Where its LEDs are wired in another order than the first's: for each, the one of the first that it lies next to. */
  readonly beside?: readonly number[];
}

const SAME_PICTURE = 0.8;
const SHUFFLED_PICTURE = 0.9;
const LEAST_LEDS = 6;
const MOST_SHUFFLED_LEDS = 64;

function likest(a: Rows, b: Rows): { angleDeg: number; likeness: number } {
  const bins = a[0].length;
  const [first, second] = [a, b].map((rows) => centred(thinned(rows, 24)));
  // Of equal matches, as a symmetrical picture has, the one nearest to opposite is taken.
  const shifts = range(bins).toSorted((x, y) => Math.abs(x - bins / 2) - Math.abs(y - bins / 2));
  const tried = matches(first, second, shifts);
  const top = Math.max(...tried.map(({ likeness }) => likeness));
  const { shift } = tried.find(({ likeness }) => likeness > top - 0.002)!;
  return { angleDeg: (360 * shift) / bins, likeness: top };
}

/** Where `rows` show what `first` does, at another angle. */
function twinOf(first: Rows, rows: Rows): Pick<Part, 'angleDeg' | 'isReversed'> | undefined {
  if (first.length !== rows.length || rows.length < LEAST_LEDS || varying(rows).length < 3) return undefined;
  const ways = [false, true].map((isReversed) => ({
    isReversed,
    ...likest(first, isReversed ? rows.toReversed() : rows),
  }));
  const { likeness, ...best } = bestOf(ways, (way) => way.likeness - (way.isReversed ? 0.01 : 0))!;
  return likeness >= SAME_PICTURE ? best : undefined;
}

/** Where each of `rows` shows what some row of `first` does, all at one angle, and they do not at the same angle. */
function shuffledTwinOf(first: Rows, rows: Rows): Pick<Part, 'angleDeg' | 'beside'> | undefined {
  const [known, own] = [first, rows].map(centred);
  const moving = range(rows.length).filter((led) => varying([rows[led]]).length > 0);
  if (moving.length < LEAST_LEDS || rows.length > MOST_SHUFFLED_LEDS) return undefined;
  const tries = [180, 90, 270, 0].map((angleDeg) => {
    const shifts = [Math.round((angleDeg * rows[0].length) / 360)];
    const likenesses = own.map((row) => known.map((other) => match([other], [row], shifts).likeness));
    return { angleDeg, likenesses, likeness: mean(moving.map((led) => Math.max(...likenesses[led]))) };
  });
  const { angleDeg, likenesses, likeness } = bestOf(tries, (each) => each.likeness)!;
  if (likeness < SHUFFLED_PICTURE || likeness < tries[3].likeness + 0.1) return undefined;

  // Runs of LEDs keep their order, so the best of all rotations and reversals is taken.
  const { length } = rows;
  const orders = range(length).flatMap((by) =>
    [1, -1].map((way) => range(length).map((led) => (length + by + way * led) % length)),
  );
  const fit = (led: number, other: number): number =>
    likenesses[led][other] - Math.abs(meanOf(rows[led]) - meanOf(first[other]));
  return { angleDeg, beside: bestOf(orders, (order) => mean(order.map((other, led) => fit(led, other)))) };
}

/** Both halves of a strip through the hub sweep the same rings, though they show different things at any one time. */
function hasMirroredRings(rows: Rows): boolean {
  const levels = rows.map(meanOf);
  const middle = mean(levels);
  const spread = mean(levels.map((level) => Math.abs(level - middle)));
  const misfit = mean(levels.map((level, led) => Math.abs(level - levels.at(-1 - led)!)));
  return (
    spread > 0.05 * middle &&
    misfit < 0.25 * spread &&
    match(centred(rows), centred(rows.toReversed()), [0]).likeness < 0.9
  );
}

/** Whether these are the two halves of one strip. */
export const isAcrossHub = ([, second, third]: readonly Partial<Part>[]): boolean =>
  !third && second?.bus === 0 && second.isReversed === true && Math.abs(second.angleDeg! - 180) < 70;

/** One chain as several arms, where its parts repeat each other. */
function split(bus: number, rows: Rows, canSplit: boolean, isStrip: boolean): Part[] {
  // A strip across the hub may have an LED on the axis, which belongs to neither half.
  if (canSplit && isStrip && rows.length % 2 === 1) {
    const halves = split(bus, rows.toSpliced(rows.length >> 1, 1), canSplit, isStrip);
    if (isAcrossHub(halves)) return halves;
  }
  for (const count of canSplit ? [4, 3, 2] : []) {
    const size = rows.length / count;
    if (!Number.isInteger(size) || size < LEAST_LEDS) continue;
    const [first, ...others] = range(count).map((part) => rows.slice(part * size, (part + 1) * size));
    if (count === 2 && isStrip && hasMirroredRings(rows))
      return [
        { bus, rows: first },
        { bus, rows: others[0], angleDeg: 180, isReversed: true },
      ];
    const twins = others.map((other) => twinOf(first, other));
    // A spiral or a spoke repeats from any LED on, and parts at one angle are one arm with a symmetrical picture.
    const isApart = twins.every((twin) => twin && Math.abs(twin.angleDeg! - 180) < 150);
    if (!isApart || twinOf(first, rows.slice(size >> 1, size + (size >> 1)))?.isReversed === false) continue;
    return [{ bus, rows: first }, ...others.map((other, index) => ({ bus, rows: other, ...twins[index] }))];
  }
  const halves = [rows.slice(0, rows.length / 2), rows.slice(rows.length / 2)];
  const twin = canSplit && !isStrip && rows.length % 2 === 0 && shuffledTwinOf(halves[0], halves[1]);
  return twin
    ? [
        { bus, rows: halves[0] },
        { bus, rows: halves[1], ...twin },
      ]
    : [{ bus, rows }];
}

/** `buses` hold a row for each LED. */
export function partsOf(buses: readonly Rows[], canSplit: readonly boolean[], isStrip: boolean): Part[] {
  if (buses.length === 1) return split(0, buses[0], canSplit[0], isStrip);
  return buses.map((rows, bus) => {
    if (bus === 0) return { bus, rows };
    // A register may have outputs to spare.
    const used = varying(rows);
    const skip = rows.indexOf(used[0]);
    const some =
      rows.length > buses[0].length && used.length > 0 ? rows.slice(skip, skip + buses[0].length) : rows;
    const twin = twinOf(buses[0], some);
    return twin ? { bus, rows: some, ...twin, ...(some !== rows && { skip }) } : { bus, rows };
  });
}

/** A round picture has room for more detail at its rim, as a clock has its ticks there. */
export function isRimFirst(rows: Rows): boolean {
  const edges = rows.map((row) => row.filter((value, bin) => value > 0.5 && row.at(bin - 1)! <= 0.5).length);
  const third = Math.max(1, Math.floor(rows.length / 3));
  const [first, last] = [edges.slice(0, third), edges.slice(-third)].map((some) => Math.max(...some));
  return first >= 8 && first > 2.5 * last;
}
