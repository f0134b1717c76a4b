// Runs the open scenario again whenever it changes.
import { effect, signal, untracked } from '@preact/signals';
import type { Overrides } from '../../sim/scenario/overrides.js';
import { withOverrides } from '../edit/overrides.js';
import { Engine } from '../engine/engine.js';
import type { Feed } from '../engine/protocol.js';
import { edit, fileChanges, opened, openings, text, typing } from './document.js';
import { startWorker } from './workers.js';

const TYPING_PAUSE_MS = 200;

export const SIMULATED: Feed = { kind: 'simulated' };
export const feed = signal<Feed>(SIMULATED);

/** The one time cursor, which every view shares. */
export const cursorPs = signal(0);

export const engine = new Engine(startWorker().call, () => cursorPs.peek());
export const run = engine.shown;

export function followDocument(): void {
  let lastOpening = 0;
  effect(() => {
    const [path, written, source] = [opened.value?.path, text.value, feed.value];
    const [opening] = [openings.value, fileChanges.value];
    if (path === undefined) return undefined;
    if (opening !== lastOpening) untracked(() => engine.clear());
    lastOpening = opening;
    const start = (): void => engine.start({ path, text: written }, source);
    if (!typing.isOn) return start();
    const timer = setTimeout(start, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  });
}

/** Writes values into the scenario's text. */
export function setValues(overrides: Overrides): void {
  edit(withOverrides(text.value, run.value?.outline.data ?? {}, overrides));
}
