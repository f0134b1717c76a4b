// The gallery's small pictures. Each is simulated when it scrolls into view.
import { effect, signal, useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Bitmap } from '../../sim/formats/images/bitmap.js';
import { host } from '../state/host.js';
import { startWorker } from '../state/workers.js';
import { BitmapView } from '../ui/bitmap.js';

const SIZE_PX = 144;

/** By path; null for a scenario that has no picture. */
const made = signal<ReadonlyMap<string, Bitmap | null>>(new Map());
const inView = signal<readonly string[]>([]);

/** Makes them for as long as the component lives. */
export function useThumbnails(): void {
  useEffect(() => {
    const { call, end } = startWorker();
    const isBusy = signal(false);
    const stop = effect(() => {
      const path = inView.value.filter((each) => !made.value.has(each)).toSorted()[0] as string | undefined;
      if (path === undefined || isBusy.value) return;
      isBusy.value = true;
      void host
        .open(path)
        .then(({ text }) => call('thumbnail', { path, text }, SIZE_PX))
        .catch(() => null)
        .then((bitmap) => {
          made.value = new Map(made.value).set(path, bitmap);
          isBusy.value = false;
        });
    });
    return () => {
      stop();
      end();
    };
  }, []);
}

export function Thumbnail({ path }: { path: string }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const bitmap = useComputed(() => made.value.get(path)).value;
  useEffect(() => {
    const show = (isShown: boolean): void =>
      void (inView.value = [...inView.value.filter((each) => each !== path), ...(isShown ? [path] : [])]);
    const observer = new IntersectionObserver((entries) => show(entries.at(-1)!.isIntersecting));
    observer.observe(holder.current!);
    return () => {
      observer.disconnect();
      show(false);
    };
  }, [path]);
  return (
    <div ref={holder} class={bitmap === null ? 'thumbnail none' : 'thumbnail'}>
      {bitmap && <BitmapView bitmap={bitmap} />}
    </div>
  );
}
