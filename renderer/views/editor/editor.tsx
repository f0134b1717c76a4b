// The scenario's text, with a tab for each file that it is read from.
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { lintGutter } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { Annotation, EditorState, type Extension } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import { computed, effect, signal, untracked } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { decodeText } from '../../../sim/formats/text.js';
import { changeBetween } from '../../edit/set-value.js';
import { edit, opened, openings, text } from '../../state/document.js';
import { attempt, baseName, problemText } from '../../state/notices.js';
import { engine, run, setValues } from '../../state/runs.js';
import { finding, stepIndex } from '../../state/selection.js';
import { namedFiles } from '../../state/workers.js';
import { Choice } from '../../ui/buttons.js';
import { completion } from './completion.js';
import { languageOf } from './languages.js';
import { noteField, offsetOf, showNotes, showProblem } from './notes.js';
import { notesOf } from './places.js';

/** Longer files, such as captures and tables, are not worth a tab. */
const MAX_SHOWN_BYTES = 512 * 1024;

const fromOutside = Annotation.define<boolean>();
const ownPath = computed(() => opened.value?.path ?? '');
const chosenPath = signal('');

/** The files that it is read from, and one whose error keeps it from being read. */
const otherPaths = computed(() => {
  const paths = new Set([...(run.value?.outline.files ?? []), engine.problem.value?.place?.file ?? '']);
  return [...paths].filter(
    (path) => path !== ownPath.value && (namedFiles.value.get(path)?.length ?? Infinity) <= MAX_SHOWN_BYTES,
  );
});
const path = computed(() => (otherPaths.value.includes(chosenPath.value) ? chosenPath.value : ownPath.value));
const isOwn = computed(() => path.value === ownPath.value);
const otherBytes = computed(() => (isOwn.value ? undefined : namedFiles.value.get(path.value)));
const notes = computed(() => (finding.value ? notesOf(finding.value, run.value!.scenario) : []));

function stateOf(doc: string, file: string, extra: Extension): EditorState {
  const attributes = EditorView.contentAttributes.of({ 'aria-label': `Text of ${baseName(file)}` });
  const keys = keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, indentWithTab]);
  const looks = [
    lineNumbers(),
    lintGutter(),
    highlightActiveLine(),
    bracketMatching(),
    noteField,
    EditorView.lineWrapping,
  ];
  return EditorState.create({ doc, extensions: [extra, attributes, keys, looks] });
}

function ownState(): EditorState {
  const onEdit = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
    if (docChanged && !transactions.some((each) => each.annotation(fromOutside)))
      edit(state.doc.toString(), true);
  });
  return stateOf(text.value, ownPath.value, [history(), onEdit, completion, languageOf(ownPath.value, true)]);
}

function otherState(bytes: Uint8Array): EditorState {
  let doc = '';
  try {
    doc = decodeText(bytes, path.value);
  } catch {
    // The run reports a file that is no text.
  }
  return stateOf(doc, path.value, [EditorState.readOnly.of(true), languageOf(path.value, false)]);
}

/** Keeps two views in step with the state: the scenario's own, and one for whichever other file is chosen. */
function follow(own: EditorView, other: EditorView): () => void {
  const view = computed(() => (isOwn.value ? own : other));
  const loads = signal(0);
  // A view cannot be changed from inside its own update, which is where an edit's effects run.
  const soon = (action: () => void): void => queueMicrotask(action);
  const stops = [
    effect(() => {
      void openings.value;
      untracked(() => own.setState(ownState()));
      chosenPath.value = '';
    }),
    effect(() => {
      const [was, now] = [own.state.doc.toString(), text.value];
      if (was === now) return;
      const changes = changeBetween(was, now);
      own.dispatch({
        changes,
        annotations: fromOutside.of(true),
        effects: EditorView.scrollIntoView(changes.from, { yMargin: 60 }),
      });
      chosenPath.value = '';
    }),
    effect(() => {
      if (otherBytes.value) other.setState(otherState(otherBytes.value));
      [own.dom.hidden, other.dom.hidden] = [!isOwn.value, isOwn.value];
      loads.value = loads.peek() + 1;
    }),
    effect(() => {
      const wanted =
        notes.value.find(({ steps }) => steps.some(({ index }) => index === stepIndex.value)) ??
        notes.value.at(-1);
      if (wanted && !own.hasFocus) chosenPath.value = wanted.file;
    }),
    effect(() => {
      void loads.value;
      const [target, here, index] = [
        view.value,
        notes.value.filter(({ file }) => file === path.value),
        stepIndex.value,
      ];
      soon(() => showNotes(target, here, index, !own.hasFocus));
    }),
    effect(() => {
      void loads.value;
      const [target, problem] = [view.value, engine.problem.value];
      const isHere = problem?.place?.file === path.value;
      soon(() => showProblem(target, isHere ? problem : undefined));
    }),
  ];
  return () => stops.forEach((stop) => stop());
}

/** The firmware that stands in the chosen file, by the key that holds it. */
const inherited = computed(() => {
  const firmware = run.value?.scenario.firmware;
  if (isOwn.value || firmware?.kind !== 'source') return [];
  const { parts } = run.value!.outline.data.firmware as { parts?: object };
  const keys = parts ? Object.keys(parts).map((name) => `firmware.parts.${name}`) : ['firmware'];
  return firmware.pieces.flatMap((piece, index) =>
    piece.file === path.value && piece.text.trim() ? [[keys[index], piece.text.replaceAll('\r', '')]] : [],
  );
});

export function Editor(): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const views = useRef<EditorView[]>([]);
  useLayoutEffect(() => {
    const [own, other] = (views.current = [0, 1].map(() => new EditorView({ parent: holder.current! })));
    return follow(own, other);
  }, []);

  const problem = engine.problem.value;
  const goToProblem = (): void => {
    chosenPath.value = problem?.place?.file ?? '';
    const view = views.current[isOwn.value ? 0 : 1];
    view.dispatch({
      selection: { anchor: offsetOf(view, problem?.place?.line, problem?.place?.column) },
      scrollIntoView: true,
    });
    view.focus();
  };
  const paths = [ownPath.value, ...otherPaths.value];
  const nameOf = (file: string): string =>
    paths.filter((each) => baseName(each) === baseName(file)).length > 1
      ? file.split(/[/\\]/).slice(-2).join('/')
      : baseName(file);
  return (
    <section class="pane editor" aria-label="Editor">
      <header>
        <Choice
          isTabs
          label="Files"
          options={Object.fromEntries(paths.map((file) => [file, nameOf(file)]))}
          value={path.value}
          onChange={(file) => (chosenPath.value = file)}
        />
      </header>
      {!isOwn.value && (
        <p class="banner">
          Read-only here. What {baseName(ownPath.value)} sets takes its place.
          {inherited.value.length > 0 && (
            <button
              type="button"
              onClick={() => attempt(() => setValues(Object.fromEntries(inherited.value)))}
            >
              Edit a copy of its firmware
            </button>
          )}
        </p>
      )}
      <div class="text" ref={holder} />
      <div role="alert">
        {problem && (
          <button type="button" class="problem" onClick={goToProblem}>
            <b>▲</b> {problemText(problem)} {run.value && <small>The last good run is shown.</small>}
          </button>
        )}
      </div>
    </section>
  );
}
