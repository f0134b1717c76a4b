// Runs the open scenario again whenever it changes.
import { batch, computed, effect, signal, untracked } from '@preact/signals';
import { C_FILE } from '../../sim/formats/files.js';
import { keysOf, type Overrides } from '../../sim/scenario/overrides.js';
import { isBare } from '../edit/assumptions.js';
import type { Step } from '../edit/history.js';
import { withOverrides } from '../edit/overrides.js';
import { dropKey, setValue } from '../edit/set-value.js';
import { Engine } from '../engine/engine.js';
import type { Feed, NamedFile, Outline, ScenarioText } from '../engine/protocol.js';
import { discover, isDiscovering } from './discovery.js';
import {
  fileChanges,
  firmwareFiles,
  opened,
  openFirmware,
  scenarioFile,
  sketchPaths,
  text,
  written,
} from './document.js';
import { history, typing } from './edited-file.js';
import { attempt, tell, UNDO } from './notices.js';
import { keepNamed, startWorker } from './workers.js';

/** A build takes seconds, so it waits longer for the typing to end. */
const TYPING_PAUSE_MS = { model: 200, sketch: 700 };

export const SIMULATED: Feed = { kind: 'simulated' };
export const feed = signal<Feed>(SIMULATED);

const isTypingAhead = signal(false);

/** The one time cursor, which every view shares. */
export const cursorPs = signal(0);

function onSources(sources: readonly NamedFile[]): void {
  batch(() => {
    keepNamed(sources);
    sketchPaths.value = sources.map(({ path }) => path);
  });
}

export const engineWorker = startWorker({ onSources });
export const engine = new Engine(engineWorker.call, () => cursorPs.peek());
export const run = engine.shown;
export const report = computed(() => run.value?.report.value);

export const isBusy = computed(() => engine.isBusy.value || isDiscovering.value || isTypingAhead.value);
/** What is shown is not what the text, or a file that it names, now says. */
export const isStale = computed(
  () => run.value !== undefined && (engine.isBehind.value || isTypingAhead.value),
);

/** The other files that it is read from, and one whose error keeps it from being read. */
export const namedPaths = computed(() => {
  const paths = [
    sketchPaths.value,
    run.value?.outline.files ?? [],
    engine.problem.value?.place?.file ?? [],
    [...firmwareFiles.value.keys()],
  ];
  return [...new Set(paths.flat())].filter((path) => path !== opened.value?.path);
});

/** As when an assumption is confirmed. A model's firmware is the exception: its findings name lines of the text. */
function isShownAlready(scenario: ScenarioText, source: Feed): boolean {
  const shown = run.value;
  if (shown?.feed !== source || engine.isBehind.value || engine.isBusy.value || engine.problem.value)
    return false;
  const [ran, wanted] = [shown.written, scenario].map((each) =>
    JSON.stringify({ ...each, text: each.text.replace(/^#.*\n/gm, '') }),
  );
  return ran === wanted && shown.scenario.firmware?.kind !== 'source' && !isBare(scenario.text);
}

export function followDocument(): void {
  let last: { file: unknown; changes: number } | undefined;
  effect(() => {
    void scenarioFile.value;
    engineWorker.cancelBuilds();
    untracked(() => engine.clear());
  });
  effect(() => {
    const [scenario, source, file, changes] = [
      written.value,
      feed.value,
      scenarioFile.value,
      fileChanges.value,
    ];
    if (!scenario) return undefined;
    const hasSameFiles = last?.changes === changes && last.file === file;
    last = { file, changes };
    if (hasSameFiles && untracked(() => isShownAlready(scenario, source)))
      return void (isTypingAhead.value = false);
    let stopDiscovering: (() => void) | undefined;
    const start = (): void =>
      batch(() => {
        isTypingAhead.value = false;
        if (!isBare(scenario.text)) return engine.start(scenario, source);
        engine.halt();
        engine.problem.value = undefined;
        stopDiscovering = discover(scenario, onSources, (problem) => (engine.problem.value = problem));
      });
    const pauseMs = TYPING_PAUSE_MS[sketchPaths.peek().length > 0 ? 'sketch' : 'model'];
    const timer = typing.isOn ? setTimeout(start, pauseMs) : undefined;
    if (typing.isOn) isTypingAhead.value = true;
    else untracked(start);
    return () => {
      clearTimeout(timer);
      stopDiscovering?.();
    };
  });
  const unopened = computed(() =>
    JSON.stringify(namedPaths.value.filter((path) => C_FILE.test(path) && !firmwareFiles.value.has(path))),
  );
  effect(() => {
    // A dropped file becomes the user's own when the scenario is saved.
    void opened.value;
    for (const path of JSON.parse(unopened.value)) void openFirmware(path);
  });
}

/** The text with these values. `data` is its present values, with those that it inherits. */
export function textWith(overrides: Overrides, data: Outline['data']): string {
  if (!isBare(text.value)) return withOverrides(text.value, data, overrides);
  // It has no sections yet for a path to be checked against.
  return Object.entries(overrides).reduce(
    (result, [path, value]) =>
      value === null ? dropKey(result, keysOf(path)) : setValue(result, keysOf(path), value),
    text.value,
  );
}

/** Writes values into the scenario's text. Those to the same keys in quick succession are undone as one. */
export function setValues(overrides: Overrides, data = run.value?.outline.data ?? {}): Step | undefined {
  return scenarioFile.value!.edit(textWith(overrides, data), Object.keys(overrides).join());
}

/** The same, with a notice that offers the way back. */
export function changeValues(
  message: string,
  overrides: Overrides,
  data = run.value?.outline.data ?? {},
): void {
  const step = scenarioFile.value!.edit(textWith(overrides, data));
  tell({ text: message, action: step && { label: UNDO, run: () => attempt(() => history.takeBack(step)) } });
}
