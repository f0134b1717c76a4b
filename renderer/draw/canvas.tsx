import { effect, useSignal, type Signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Surface } from './surface.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Keeps a signal at an element's size. */
export function useSize(
  element: { readonly current: HTMLElement | null },
  given?: Signal<Size>,
): Signal<Size> {
  const own = useSignal<Size>({ width: 0, height: 0 });
  const size = given ?? own;
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      size.value = { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) };
    });
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);
  return size;
}

interface CanvasProps {
  /** Names it for assistive tools, and names its frames in the browser's performance timeline. */
  readonly label: string;
  /** Reads signals and gives what to draw. It is called again, at most once a frame, when one changes. */
  readonly scene: () => (surface: Surface) => void;
  readonly size?: Signal<Size>;
}

export function Canvas({ label, scene, size: givenSize }: CanvasProps): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const size = useSize(holder, givenSize);
  const surface = useSignal<Surface | null | undefined>(undefined);

  useLayoutEffect(() => {
    const taken = Surface.take().then(
      (made) => {
        holder.current?.append(made.canvas);
        return (surface.value = made);
      },
      () => (surface.value = null),
    );
    return () => void taken.then((made) => made?.release());
  }, []);

  useLayoutEffect(
    () =>
      effect(() => {
        const [target, { width, height }, paint] = [surface.value, size.value, scene()];
        if (!target || width === 0 || height === 0) return undefined;
        const frame = requestAnimationFrame(() => {
          const start = performance.now();
          target.draw(width, height, paint);
          performance.measure(label, { start });
          performance.clearMeasures(label);
        });
        return () => cancelAnimationFrame(frame);
      }),
    [scene, label],
  );

  return (
    <div class="canvas" ref={holder} role="img" aria-label={label}>
      {surface.value === null && (
        <p class="empty">This view needs WebGL, which the browser has turned off.</p>
      )}
    </div>
  );
}
