import { useSignal, type Signal } from '@preact/signals';
import { useLayoutEffect } from 'preact/hooks';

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
