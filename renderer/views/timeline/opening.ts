// A recording begins at rest and in the dark, so its replay opens on the first steady picture. So does a
// scenario that gives its firmware no time to settle, if it opens paused.
import { effect } from '@preact/signals';
import type { Feed } from '../../engine/protocol.js';
import { isPlaying } from '../../state/clock.js';
import { scenarioFile } from '../../state/document.js';
import { cursorPs, run } from '../../state/runs.js';
import { steadyLitPs } from '../../trace/steady.js';

/** Gives the way to stop. */
export function openLit(): () => void {
  let opened: { feed: Feed; file: unknown } | undefined;
  return effect(() => {
    const shown = run.value;
    if (!shown || (shown.feed === opened?.feed && scenarioFile.peek() === opened.file)) return;
    const { kind } = shown.feed;
    const { toPs } = shown.kept.value;
    const isAll = shown.isDone.value || toPs < shown.nowPs.value;
    const atPs = steadyLitPs(shown.trace, isAll);
    if (atPs === undefined && !isAll && kind !== 'live') return;
    opened = { feed: shown.feed, file: scenarioFile.peek() };
    if (atPs === undefined || kind === 'live') return;
    // After the clock has put the cursor at the start. One that the user has moved since stays.
    queueMicrotask(() => {
      const isUntouched = isPlaying.peek()
        ? kind === 'recorded' && cursorPs.peek() < atPs
        : cursorPs.peek() === 0;
      if (isUntouched && run.peek() === shown) cursorPs.value = atPs;
    });
  });
}
