import { TAU } from '../geometry.js';
import { BINS, type Light, type Ring } from './light.js';

export interface Comparison {
  /** 1 where the two are the same, and 0 where no light of one falls on light of the other. */
  readonly likeness: number;
  /** Orange where there is light that should not be, blue where light is missing, and dim where they agree. */
  readonly difference: Light;
}

const EXTRA = [1, 0.3, 0.02];
const MISSING = [0.02, 0.3, 1];
const AGREED = 0.025;

/** Detail that is finer than an LED cannot be seen, so light is averaged along the ring over an LED's width. */
function smoothed(light: Float32Array, { radiusMm, widthMm }: Ring): Float32Array {
  const reach = Math.min(BINS / 8, Math.round((BINS * widthMm) / (2 * TAU * radiusMm)));
  const result = new Float32Array(light.length);
  const share = 1 / (2 * reach + 1);
  for (let channel = 0; channel < 3; channel++) {
    let sum = 0;
    for (let bin = -reach; bin <= reach; bin++) sum += light[3 * ((bin + BINS) % BINS) + channel];
    for (let bin = 0; bin < BINS; bin++) {
      result[3 * bin + channel] = sum * share;
      sum +=
        light[3 * ((bin + reach + 1) % BINS) + channel] - light[3 * ((bin - reach + BINS) % BINS) + channel];
    }
  }
  return result;
}

/** The seen light that falls on a ring. An off-centre board's rings lie across two of the intended ones. */
function fallingOn(ring: Ring, seen: Light): Float32Array {
  const near = seen.rings
    .filter(({ heightMm }) => heightMm === ring.heightMm)
    .map(({ radiusMm, light }) => ({ light, share: 1 - Math.abs(radiusMm - ring.radiusMm) / ring.widthMm }))
    .filter(({ share }) => share > 1e-6);
  const total = Math.max(
    1,
    near.reduce((sum, { share }) => sum + share, 0),
  );
  const result = new Float32Array(3 * BINS);
  for (const { light, share } of near)
    for (let at = 0; at < result.length; at++) result[at] += (light[at] * share) / total;
  return result;
}

/** Likeness is 1 − Σ(seen − intended)² / Σ(seen² + intended²), over the disc's area and in linear light. */
export function compareLight(seen: Light, intended: Light): Comparison {
  let [error, energy] = [0, 0];
  const rings = intended.rings.map((ring) => {
    const got = smoothed(fallingOn(ring, seen), ring);
    const meant = smoothed(ring.light, ring);
    const area = ring.widthMm * Math.max(ring.radiusMm, ring.widthMm / 8);
    const light = new Float32Array(3 * BINS);
    for (let at = 0; at < light.length; at += 3) {
      let extra = 0;
      let missing = 0;
      let agreed = 0;
      for (let channel = at; channel < at + 3; channel++) {
        const gap = got[channel] - meant[channel];
        error += area * gap * gap;
        energy += area * (got[channel] * got[channel] + meant[channel] * meant[channel]);
        extra = Math.max(extra, gap);
        missing = Math.max(missing, -gap);
        agreed = Math.max(agreed, Math.min(got[channel], meant[channel]));
      }
      for (let color = 0; color < 3; color++) {
        light[at + color] =
          extra * extra * EXTRA[color] + missing * missing * MISSING[color] + agreed * AGREED;
      }
    }
    return { ...ring, light };
  });
  return {
    likeness: energy < 1e-9 ? 1 : Math.max(0, 1 - error / energy),
    difference: { ...intended, rings },
  };
}
