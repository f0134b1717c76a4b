import { sum } from '../../core/numbers.js';

export const mean = (values: readonly number[]): number =>
  values.length === 0 ? 0 : sum(values) / values.length;

export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

export const steps = (values: readonly number[]): number[] =>
  values.slice(1).map((value, index) => value - values[index]);

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** At most `most` of them, spread over all, but never in step with a pattern that repeats. */
export const thinned = <Item>(items: readonly Item[], most = 400): readonly Item[] =>
  items.length <= most
    ? items
    : range(most).map(
        (index) => items[Math.floor(((index + ((index * GOLDEN_RATIO) % 1)) * items.length) / most)],
      );

export const median = (values: readonly number[]): number =>
  values.length === 0 ? NaN : Float64Array.from(values).toSorted()[values.length >> 1];

export const shareOf = <Item>(items: readonly Item[], test: (item: Item) => boolean): number =>
  items.length === 0 ? 0 : items.filter(test).length / items.length;

/** The commonest value, and its share. */
export function mode(values: readonly number[]): { value: number; share: number } {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [value, count] = bestOf([...counts], ([, times]) => times) ?? [0, 0];
  return { value, share: count / Math.max(1, values.length) };
}

/** The first of those that score highest. */
export function bestOf<Item>(items: readonly Item[], score: (item: Item) => number): Item | undefined {
  let [best, top]: [Item | undefined, number] = [undefined, -Infinity];
  for (const item of items) {
    const own = score(item);
    if (own > top) [best, top] = [item, own];
  }
  return best;
}
