/** A colour as 0xAABBGGRR with its alpha multiplied in, which is how the GPU takes it. */
export type Color = number;

export function rgba(hex: string, alpha = 1): Color {
  const rgb = parseInt(hex.slice(1), 16);
  const level = (shift: number): number => Math.round(((rgb >> shift) & 255) * alpha);
  return ((Math.round(255 * alpha) << 24) | (level(0) << 16) | (level(8) << 8) | level(16)) >>> 0;
}

export function faded(color: Color, alpha: number): Color {
  const level = (shift: number): number => Math.round(((color >>> shift) & 255) * alpha) << shift;
  return (level(24) | level(16) | level(8) | level(0)) >>> 0;
}

/** What a view draws with, in CSS pixels. */
export interface Painter {
  readonly width: number;
  readonly height: number;
  /** Snapped to the screen's pixels, and never thinner than one. */
  rect(x: number, y: number, width: number, height: number, color: Color): void;
  /** Convex, as x and y in turn. */
  polygon(points: readonly number[], color: Color): void;
  /** `y` is the line's middle. `anchor` is 0 for its left end, 0.5 for its centre and 1 for its right end. */
  text(text: string, x: number, y: number, color: Color, anchor?: number): void;
  textWidth(text: string): number;
}
