/** sRGB pixels as R, G, B, A, in rows from the top: the layout of a canvas's ImageData. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}
