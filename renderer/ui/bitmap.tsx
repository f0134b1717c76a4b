import type { JSX, Ref } from 'preact';
import type { Bitmap } from '../../sim/formats/images/bitmap.js';

/** A still picture, which needs no WebGL context. */
export function BitmapView({
  bitmap: { width, height, data },
  label,
}: {
  bitmap: Bitmap;
  label?: string;
}): JSX.Element {
  const paint: Ref<HTMLCanvasElement> = (canvas) =>
    canvas?.getContext('2d')!.putImageData(new ImageData(new Uint8ClampedArray(data), width), 0, 0);
  return (
    <canvas ref={paint} width={width} height={height} role="img" aria-label={label} aria-hidden={!label} />
  );
}
