import type { ValueTrack } from './track.js';

const BLOCK_ROWS = 32;

interface Blocks {
  readonly dropped: number;
  readonly lows: number[];
  readonly highs: number[];
}

const summaries = new WeakMap<ValueTrack, Blocks>();

function blocksOf(track: ValueTrack): Blocks {
  let blocks = summaries.get(track);
  if (blocks?.dropped !== track.dropped)
    summaries.set(track, (blocks = { dropped: track.dropped, lows: [], highs: [] }));
  for (let first = blocks.lows.length * BLOCK_ROWS; first + BLOCK_ROWS <= track.length; first += BLOCK_ROWS) {
    const values = track.columns.value.subarray(first, first + BLOCK_ROWS);
    blocks.lows.push(Math.min(...values));
    blocks.highs.push(Math.max(...values));
  }
  return blocks;
}

/** The least and the greatest value in the rows [from, to], without reading most of them. */
export function extremes(track: ValueTrack, from: number, to: number): { low: number; high: number } {
  const { lows, highs } = blocksOf(track);
  const { value } = track.columns;
  let [low, high] = [Infinity, -Infinity];
  for (let row = from; row <= to;) {
    const isWhole = row % BLOCK_ROWS === 0 && row + BLOCK_ROWS <= to + 1;
    low = Math.min(low, isWhole ? lows[row / BLOCK_ROWS] : value[row]);
    high = Math.max(high, isWhole ? highs[row / BLOCK_ROWS] : value[row]);
    row += isWhole ? BLOCK_ROWS : 1;
  }
  return { low, high };
}
