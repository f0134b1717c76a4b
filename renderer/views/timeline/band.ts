import type { Color, Painter } from '../../draw/painter.js';

/** Joins rectangles that touch and are equally high, as WebGL without a GPU pays for every triangle. */
export class Band {
  private left = 0;
  private right = NaN;
  private height = 0;

  constructor(
    private readonly painter: Painter,
    private readonly bottom: number,
    private readonly color: Color,
  ) {}

  /** From left to right. */
  add(left: number, right: number, height: number): void {
    if (left !== this.right || height !== this.height) {
      this.finish();
      this.left = left;
      this.height = height;
    }
    this.right = right;
  }

  /** Draws the last stretch. */
  finish(): void {
    const { left, right, height } = this;
    if (height > 0) this.painter.rect(left, this.bottom - height, right - left, height, this.color);
  }
}
