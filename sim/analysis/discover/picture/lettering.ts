// Tells which way round a picture is, where it holds letters or digits.
import { Lettering } from '../../../parts/font.js';
import { bestOf, mean, median, range, steps } from '../tally.js';
import { meanOf, varying, type Rows } from './exposure.js';

export interface Slant {
  /** The letters' tops are at the first LED. */
  readonly isTopFirst: boolean;
  /** They are drawn from right to left. */
  readonly isBackward: boolean;
}

const [WIDTH, HEIGHT] = [5, 7];
const cells = (inkAt: (x: number, y: number) => number): number[] =>
  range(WIDTH * HEIGHT).map((cell) => inkAt(cell % WIDTH, Math.floor(cell / WIDTH)));

/** A grid of any size, brought to the font's. */
function fitted(rows: readonly (readonly number[])[]): number[] {
  const part = <Item>(items: readonly Item[], index: number, count: number): Item[] =>
    items.slice(
      Math.floor(((index + 0.25) * items.length) / count),
      Math.ceil(((index + 0.75) * items.length) / count),
    );
  return cells((x, y) => mean(part(rows, y, HEIGHT).flatMap((row) => part(row, x, WIDTH))));
}

/** Square digits of three dots by five, a row in each octal digit. */
const SQUARE_DIGITS = '75557 71747 71717 55711 74717 74757 71111 75757 75717 75711 44757'.split(' ');

const glyphsOf = (signs: string): number[][] =>
  Array.from(signs, (sign) => {
    const lettering = new Lettering(sign);
    return cells((x, y) => Number(lettering.covers(x + 0.5, y + 0.5)));
  });

const LETTERS = glyphsOf('ABCDEFGHJKLMNOPQRSTUVWXYZ');
const DIGITS = [
  ...glyphsOf('023456789'),
  ...SQUARE_DIGITS.map((rows) =>
    fitted(Array.from(rows, (row) => [4, 2, 1].map((dot) => Number((Number(row) & dot) > 0)))),
  ),
];
/** Letters that stand on their heads pass for digits, as L and E do for 7 and 3. Real text mixes the two less often. */
const MIXING_TOLL = 0.04;

/** The stretches of angle with light in them, as [from, to), each after a dark one. */
function marks(rows: Rows): [number, number][] {
  const bins = rows[0].length;
  const isLit = range(bins).map((bin) => rows.some((row) => row[bin] > 0.5));
  return range(bins)
    .filter((bin) => isLit[bin] && !isLit.at(bin - 1))
    .map((from) => [from, from + range(bins).findIndex((step) => !isLit[(from + step) % bins])]);
}

/** Columns that flash briefly are widened until they touch. */
function joined(rows: Rows, reach: number): Rows {
  return rows.map((row) =>
    row.map((value, bin) => {
      let most = value;
      for (let back = 1; back <= reach; back++) most = Math.max(most, row.at(bin - back)!);
      return most;
    }),
  );
}

function scores(rows: Rows): { slant: Slant; score: number }[] {
  const glyphs = marks(rows).flatMap(([from, to]) => {
    const own = rows.map((row) => range(to - from).map((step) => row[(from + step) % row.length]));
    const inked = own.map((row) => row.some((value) => value > 0.5));
    const body = own.slice(inked.indexOf(true), inked.lastIndexOf(true) + 1);
    if (body.length < 5 || to - from < 3) return [];
    const grid = fitted(body);
    return mean(grid) > 0.92 ? [] : [grid];
  });
  if (glyphs.length < 2) return [];
  return range(4).map((way) => {
    const slant = { isTopFirst: way % 2 === 1, isBackward: way >= 2 };
    const turned = glyphs.map((grid) =>
      cells(
        (x, y) =>
          grid[(slant.isTopFirst ? y : HEIGHT - 1 - y) * WIDTH + (slant.isBackward ? WIDTH - 1 - x : x)],
      ),
    );
    const [letters, digits] = [LETTERS, DIGITS].map((known) =>
      turned.map((own) =>
        Math.max(...known.map((glyph) => 1 - mean(glyph.map((ink, cell) => Math.abs(ink - own[cell]))))),
      ),
    );
    const mixed = letters.map((fit, index) => Math.max(fit, digits[index]));
    return { slant, score: Math.max(mean(letters), mean(digits), mean(mixed) - MIXING_TOLL) };
  });
}

/** `rows` are LEDs, from 0 for dark to 1 for the brightest. Undefined where nothing reads better one way than another. */
export function slantOfLetters(rows: Rows): Slant | undefined {
  // Rings round the text would join its letters.
  const plain = rows.map((row) => (meanOf(row) > 0.9 ? row.map(() => 0) : row));
  const tries = [0, 2, 4, 8].map((reach) =>
    scores(joined(plain, reach)).toSorted((a, b) => b.score - a.score),
  );
  // Widening may also run letters together, so it must gain something.
  const [best, second] = bestOf(tries, (ranked) => (ranked[0]?.score ?? 0) - 0.025 * tries.indexOf(ranked))!;
  return best && best.score >= 0.8 && best.score - second.score >= 0.01 ? best.slant : undefined;
}

/** Whether a short arm's picture is like text: all its LEDs about as busy, unlike a clock's hands and ticks. */
export function isWriting(outputs: Rows): boolean {
  const rows = varying(outputs);
  const bins = range(rows[0]?.length ?? 0);
  const edges = rows.map((row) => bins.filter((bin) => row[bin] > 0.5 !== row.at(bin - 1)! > 0.5).length);
  const usual = median(edges);
  return (
    rows.length >= 5 &&
    outputs.length <= 16 &&
    usual >= 4 &&
    new Set(edges).size > 1 &&
    Math.max(...edges) <= 3 * usual &&
    // One row may be for the few letters that reach below the line.
    edges.toSorted((a, b) => a - b)[1] * 6 >= usual
  );
}

/** The angle of one column of dots, in turns: the usual one among the shorter stretches that LEDs are lit or dark for. */
export function columnTurns(rows: Rows): number {
  const lengths = rows.flatMap((row) =>
    steps(range(row.length).filter((bin) => row[bin] > 0.5 !== row.at(bin - 1)! > 0.5)),
  );
  // A column that only flashes is as wide as its flash and the gap after it.
  const pairs = lengths.slice(1).map((length, index) => (length + lengths[index]) / 2);
  return (pairs.toSorted((a, b) => a - b)[Math.floor(pairs.length / 10)] ?? 0) / rows[0].length;
}
