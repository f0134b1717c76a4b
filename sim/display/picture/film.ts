// Gathers spots of light, and develops them as a camera in a dark room would.
import type { Bitmap } from '../../formats/images/bitmap.js';
import { linearToSrgb } from '../../parts/color.js';

/** The dark of the room, in linear light. */
export const ROOM = [0.0012, 0.0015, 0.0027] as const;

const REACH_SIGMAS = 2.8;
const BELL_STEPS = 512;
const BELL = Float32Array.from({ length: BELL_STEPS + 1 }, (_, step) => {
  const edge = Math.exp(-(REACH_SIGMAS ** 2) / 2);
  return (Math.exp(-(((REACH_SIGMAS * step) / BELL_STEPS) ** 2) / 2) - edge) / (1 - edge);
});

/** The glow is worked out on a grid of about this many cells a side. */
const GLOW_CELLS = 96;
const EDGE_CELLS = 6;
const NEAR_GLOW = 0.11;
const FAR_GLOW = 0.06;

/** Light is linear up to the knee, and then nears white without reaching it. */
const KNEE = 0.6;
const BURN = 0.035;
const SRGB_STEPS = 16_383;
const SRGB = Uint8Array.from({ length: SRGB_STEPS + 1 }, (_, step) =>
  Math.round(255 * linearToSrgb(step / SRGB_STEPS)),
);

/** Blurs the rows of a square RGB grid with a box, and swaps rows with columns. */
function blurAndTurn(source: Float32Array, result: Float32Array, side: number, reach: number): void {
  const width = 2 * reach + 1;
  for (let row = 0; row < side; row++) {
    // Taken from one array, these sums would be boxed at each step.
    let red = 0;
    let green = 0;
    let blue = 0;
    for (let x = -reach, at = 3 * (side * row + x); x < side; x++, at += 3) {
      if (x + reach < side) {
        red += source[at + 3 * reach];
        green += source[at + 3 * reach + 1];
        blue += source[at + 3 * reach + 2];
      }
      if (x > reach) {
        red -= source[at - 3 * reach - 3];
        green -= source[at - 3 * reach - 2];
        blue -= source[at - 3 * reach - 1];
      }
      if (x < 0) continue;
      const to = 3 * (side * x + row);
      result[to] = red / width;
      result[to + 1] = green / width;
      result[to + 2] = blue / width;
    }
  }
}

const [turned, nearGrid, farGrid] = [0, 1, 2].map(() => new Float32Array(3 * (GLOW_CELLS + 2) ** 2));

function blurred(grid: Float32Array, room: Float32Array, side: number, reach: number): Float32Array {
  const result = room.subarray(0, grid.length);
  for (const source of [grid, result]) {
    blurAndTurn(source, turned, side, reach);
    blurAndTurn(turned, result, side, reach);
  }
  return result;
}

/** `glow` is that of the row's cells. */
function developRow(
  light: Float32Array,
  glow: Float32Array,
  cellsPerPixel: number,
  firstPixel: number,
  size: number,
  pixels: DataView,
): void {
  const srgb = SRGB;
  for (let column = 0, at = 3 * firstPixel; column < size; column++, at += 3) {
    const cellX = (column + 0.5) * cellsPerPixel + 0.5;
    const cell = 3 * (cellX | 0);
    const right = cellX - (cellX | 0);
    let red = light[at] + glow[cell] + right * (glow[cell + 3] - glow[cell]);
    let green = light[at + 1] + glow[cell + 1] + right * (glow[cell + 4] - glow[cell + 1]);
    let blue = light[at + 2] + glow[cell + 2] + right * (glow[cell + 5] - glow[cell + 2]);
    // A blue LED looks brighter and greener than a screen's blue.
    green += 0.05 * blue;
    if (red > KNEE || green > KNEE || blue > KNEE) {
      const peak = Math.max(red, green, blue);
      const over = (peak - KNEE) / (1 - KNEE);
      const top = KNEE + ((1 - KNEE) * over) / (1 + over);
      const burnt = (BURN * (peak - KNEE)) / (1 + BURN * (peak - KNEE));
      const scale = (top * (1 - burnt)) / peak;
      red = red * scale + top * burnt;
      green = green * scale + top * burnt;
      blue = blue * scale + top * burnt;
    }
    const rgb =
      srgb[(red * SRGB_STEPS) | 0] |
      (srgb[(green * SRGB_STEPS) | 0] << 8) |
      (srgb[(blue * SRGB_STEPS) | 0] << 16);
    pixels.setInt32(4 * (firstPixel + column), rgb | (255 << 24), true);
  }
}

/** The last developed film's light. In a browser, fresh memory costs a third of a picture's time. */
let spare: Float32Array | undefined;

let sparePixels: Bitmap['data'] | undefined;

/** Hands in a picture that is no longer needed, whose memory the next one of its size takes. */
export function reuseBitmap({ data }: Bitmap): void {
  sparePixels = data;
}

export class Film {
  private readonly light: Float32Array;
  private readonly glow: Float32Array;
  private readonly glowSide: number;
  private readonly cellsPerPixel: number;
  private readonly across: Float32Array;

  constructor(private readonly size: number) {
    this.light = spare?.length === 3 * size * size ? spare.fill(0) : new Float32Array(3 * size * size);
    spare = undefined;
    this.across = new Float32Array(size);
    this.glowSide = Math.min(size, GLOW_CELLS) + 2;
    this.cellsPerPixel = (this.glowSide - 2) / size;
    this.glow = new Float32Array(3 * this.glowSide ** 2);
  }

  /** A bell of light with this peak and a standard deviation of `sigma` pixels. */
  spot(x: number, y: number, sigma: number, red: number, green: number, blue: number): void {
    const { size, light, across } = this;
    const reach = REACH_SIGMAS * sigma;
    const toStep = BELL_STEPS / reach;
    const left = Math.max(0, Math.ceil(x - 0.5 - reach));
    const right = Math.min(size - 1, Math.floor(x - 0.5 + reach));
    const bottom = Math.min(size - 1, Math.floor(y - 0.5 + reach));
    for (let column = left; column <= right; column++)
      across[column] = BELL[(Math.abs(column + 0.5 - x) * toStep) | 0];
    for (let row = Math.max(0, Math.ceil(y - 0.5 - reach)); row <= bottom; row++) {
      const down = BELL[(Math.abs(row + 0.5 - y) * toStep) | 0];
      for (let column = left, at = 3 * (row * size + left); column <= right; column++, at += 3) {
        const weight = down * across[column];
        light[at] += weight * red;
        light[at + 1] += weight * green;
        light[at + 2] += weight * blue;
      }
    }
    if (x < 0 || y < 0 || x >= size || y >= size) return;
    const cell =
      3 * (((y * this.cellsPerPixel + 1) | 0) * this.glowSide + ((x * this.cellsPerPixel + 1) | 0));
    const area = 2 * Math.PI * (sigma * this.cellsPerPixel) ** 2;
    this.glow[cell] += area * red;
    this.glow[cell + 1] += area * green;
    this.glow[cell + 2] += area * blue;
  }

  develop(): Bitmap {
    const { size, light, glowSide, cellsPerPixel } = this;
    const near = blurred(this.glow, nearGrid, glowSide, 1);
    const far = blurred(near, farGrid, glowSide, Math.ceil(glowSide / 20));
    // The glow dies away towards the edges, so that pictures can stand side by side without a seam.
    const fades = Array.from(
      { length: glowSide },
      (_, cell) => Math.min(1, Math.min(cell, glowSide - 1 - cell) / EDGE_CELLS) ** 2,
    );
    for (let cell = 0, at = 0; at < near.length; cell++) {
      const fade = fades[cell % glowSide] * fades[Math.floor(cell / glowSide)];
      for (let color = 0; color < 3; color++, at++)
        near[at] = fade * Math.max(0, NEAR_GLOW * near[at] + FAR_GLOW * far[at]) + ROOM[color];
    }

    const data =
      sparePixels?.length === 4 * size * size ? sparePixels : new Uint8ClampedArray(4 * size * size);
    sparePixels = undefined;
    const pixels = new DataView(data.buffer);
    const line = new Float32Array(3 * glowSide);
    for (let row = 0; row < size; row++) {
      const cellY = (row + 0.5) * cellsPerPixel + 0.5;
      const above = 3 * glowSide * (cellY | 0);
      const down = cellY - (cellY | 0);
      for (let at = 0; at < line.length; at++)
        line[at] = near[above + at] + down * (near[above + line.length + at] - near[above + at]);
      developRow(light, line, cellsPerPixel, row * size, size, pixels);
    }
    spare = light;
    return { width: size, height: size, data };
  }
}
