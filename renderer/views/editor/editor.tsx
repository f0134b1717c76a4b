// The scenario's text, with a tab for each file that it is read from.
import { computed, effect, signal, untracked } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { SCENARIO_FILE } from '../../../sim/formats/files.js';
import { CANCELLED } from '../../engine/problem.js';
import { fileChanges, firmwareFiles, opened, scenarioFile, sketchPaths, text } from '../../state/document.js';
import { history } from '../../state/edited-file.js';
import { addLibraries } from '../../state/folders.js';
import { attempt, baseName, problemText } from '../../state/notices.js';
import { engine, isStale, namedPaths, run, setValues } from '../../state/runs.js';
import { finding, stepIndex } from '../../state/selection.js';
import { namedFiles } from '../../state/workers.js';
import { currentLines } from '../timeline/moment.js';
import { showCurrentLines } from './current-line.js';
import { FileTabs } from './file-tabs.js';
import { offsetOf, showNotes, showProblem } from './notes.js';
import { notesOf } from './places.js';
import { openSheet, type Sheet } from './sheet.js';

/** Longer files, such as captures, are not worth a tab. */
const MAX_SHOWN_BYTES = 512 * 1024;
const BINARY_FILE = /\.(elf|sr)$/i;

const ownPath = computed(() => opened.value?.path ?? '');
const paths = computed(() => [
  ownPath.value,
  ...namedPaths.value.filter(
    (each) => !BINARY_FILE.test(each) && (namedFiles.value.get(each)?.length ?? Infinity) <= MAX_SHOWN_BYTES,
  ),
]);
const chosenPath = signal('');
const path = computed(() => (paths.value.includes(chosenPath.value) ? chosenPath.value : ownPath.value));
const source = computed(() =>
  path.value === ownPath.value
    ? scenarioFile.value
    : (firmwareFiles.value.get(path.value) ?? namedFiles.value.get(path.value)),
);
const sheet = signal<Sheet | undefined>(undefined);
const notes = computed(() => (finding.value ? notesOf(finding.value, run.value!.scenario) : []));

/** Shows the chosen file in `holder`. Each keeps its view until another scenario opens. */
function follow(holder: HTMLElement): () => void {
  const sheets = new Map<object, Sheet>();
  const isTypedIn = (): boolean => sheet.peek()?.view.hasFocus ?? false;
  const stops = [
    effect(() => {
      void scenarioFile.value;
      return () => {
        for (const each of sheets.values()) each.close();
        sheets.clear();
      };
    }),
    effect(() => {
      const wanted = source.value;
      if (!wanted) return;
      if (!sheets.has(wanted))
        sheets.set(
          wanted,
          untracked(() => openSheet(wanted, baseName(path.value))),
        );
      sheet.value = sheets.get(wanted);
      holder.replaceChildren(sheets.get(wanted)!.view.dom);
    }),
    // A slider's edit is shown, and so are an undone one, a compiler's error and a finding's lines.
    text.subscribe(() => isTypedIn() || (chosenPath.value = '')),
    history.future.subscribe((steps) => {
      const undone = [...firmwareFiles.peek()].find(([, file]) => file === steps.at(-1)?.file);
      if (steps.length > 0) chosenPath.value = undone?.[0] ?? '';
    }),
    effect(() => {
      const file = engine.problem.value?.place?.file;
      if (file && sketchPaths.value.includes(file) && !isTypedIn()) chosenPath.value = file;
    }),
    effect(() => {
      const wanted = notes.value.find(({ step }) => step === (stepIndex.value ?? NaN)) ?? notes.value.at(-1);
      if (wanted && !isTypedIn()) chosenPath.value = wanted.file;
    }),
    effect(() => {
      const here = notes.value.filter(({ file }) => file === path.value);
      const index = stepIndex.value;
      if (sheet.value) showNotes(sheet.value.view, here, index, !isTypedIn());
    }),
    effect(() => {
      const file = currentLines.value.find((place) => paths.peek().includes(place.file))?.file;
      if (file && !isTypedIn()) chosenPath.value = file;
    }),
    effect(() => {
      const lines = currentLines.value.flatMap(({ file, line }) => (file === path.value ? line! : []));
      if (sheet.value) showCurrentLines(sheet.value.view, lines, !isTypedIn());
    }),
    effect(() => {
      const problem = engine.problem.value;
      if (sheet.value)
        showProblem(sheet.value.view, problem?.place?.file === path.value ? problem : undefined);
    }),
  ];
  return () => stops.forEach((stop) => stop());
}

/** The firmware that stands in the chosen file, by the key that holds it. */
function inheritedFirmware(): [string, string][] {
  const firmware = run.value?.scenario.firmware;
  if (firmware?.kind !== 'source') return [];
  const { parts } = run.value!.outline.data.firmware as { parts?: object };
  const keys = parts ? Object.keys(parts).map((name) => `firmware.parts.${name}`) : ['firmware'];
  return firmware.pieces.flatMap((piece, index) =>
    piece.file === path.value && piece.text.trim() ? [[keys[index], piece.text.replaceAll('\r', '')]] : [],
  );
}

function ReadOnly(): JSX.Element {
  const firmware = inheritedFirmware();
  return (
    <p class="banner">
      {SCENARIO_FILE.test(path.value) || firmware.length > 0
        ? 'Read-only. The first tab overrides it.'
        : 'Read-only.'}
      {firmware.length > 0 && (
        <button type="button" onClick={() => attempt(() => setValues(Object.fromEntries(firmware)))}>
          Edit a copy of its firmware
        </button>
      )}
    </p>
  );
}

function goToProblem(): void {
  const place = engine.problem.value?.place;
  chosenPath.value = place?.file ?? '';
  const { view } = sheet.value!;
  view.dispatch({ selection: { anchor: offsetOf(view, place?.line, place?.column) }, scrollIntoView: true });
  view.focus();
}

export function Editor(): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => follow(holder.current!), []);
  const problem = engine.problem.value;
  const fallback = isStale.value ? 'The last good run is shown.' : 'The run is shown up to there.';
  return (
    <section class="pane editor" aria-label="Editor">
      <FileTabs paths={paths.value} chosen={path.value} onChange={(file) => (chosenPath.value = file)} />
      {source.value instanceof Uint8Array && <ReadOnly />}
      <div class="text" ref={holder} />
      <div role="alert">
        {problem && (
          <button type="button" class="problem" onClick={goToProblem}>
            <b>▲</b> {problemText(problem)} {run.value && <small>{fallback}</small>}
          </button>
        )}
        {problem?.fix?.includes('firmware.libraries') && (
          <button type="button" class="link again" onClick={() => attempt(addLibraries)}>
            Choose the library’s folder…
          </button>
        )}
        {problem?.problem === CANCELLED && (
          <button type="button" class="link again" onClick={() => fileChanges.value++}>
            Run it again
          </button>
        )}
      </div>
    </section>
  );
}
