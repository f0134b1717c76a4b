// One file in a CodeMirror view.
import { defaultKeymap, indentWithTab } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { lintGutter } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import { decodeText } from '../../../sim/formats/text.js';
import { C_FILE } from '../../../sim/formats/files.js';
import { changeBetween } from '../../edit/set-value.js';
import { EditedFile, history, TYPED } from '../../state/edited-file.js';
import { completion } from './completion.js';
import { languages } from './languages.js';
import { currentLineField } from './current-line.js';
import { noteField } from './notes.js';
import { wrapping } from './wrapping.js';

export interface Sheet {
  readonly view: EditorView;
  close(): void;
}

const COMMON: Extension = [
  keymap.of([...defaultKeymap, ...searchKeymap, indentWithTab]),
  lineNumbers(),
  lintGutter(),
  highlightActiveLine(),
  bracketMatching(),
  noteField,
  currentLineField,
  wrapping,
];

const OWN_INPUT = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    // The history is the workbench's, so a menu's Undo must not reach the browser's own.
    if (inputType === 'historyUndo') history.undo();
    else if (inputType === 'historyRedo') history.redo();
    // Read back from the page, several lines at once can cost a line break at the edge of what is drawn.
    else if (inputType === 'insertText' && data?.includes('\n'))
      view.dispatch(view.state.replaceSelection(data), { scrollIntoView: true });
    else return false;
    return true;
  },
});

function textOf(bytes: Uint8Array, name: string): string {
  try {
    return decodeText(bytes, name);
  } catch {
    // The run reports a file that is no text.
    return '';
  }
}

/** Bytes are shown read-only. An edited file and its view follow each other. */
export function openSheet(source: EditedFile | Uint8Array, name: string): Sheet {
  const language = C_FILE.test(name)
    ? languages.c
    : /\.(i?hex|[ct]sv|log|txt|vcd|xml|s|def|xbm|ini)$/i.test(name)
      ? []
      : [languages.scenario, completion];
  const extensions = [COMMON, language, EditorView.contentAttributes.of({ 'aria-label': `Text of ${name}` })];
  if (!(source instanceof EditedFile)) {
    const view = new EditorView({
      doc: textOf(source, name),
      extensions: [extensions, EditorState.readOnly.of(true)],
    });
    return { view, close: () => view.destroy() };
  }
  const onEdit = EditorView.updateListener.of(({ docChanged, state }) => {
    if (docChanged && state.doc.toString() !== source.text.peek()) source.edit(state.doc.toString(), TYPED);
  });
  const view = new EditorView({ doc: source.text.peek(), extensions: [extensions, OWN_INPUT, onEdit] });
  const catchUp = (): void => {
    const text = source.text.peek();
    if (text === view.state.doc.toString()) return;
    const changes = changeBetween(view.state.doc.toString(), text);
    const selection = view.hasFocus ? { anchor: changes.from + changes.insert.length } : undefined;
    view.dispatch({ changes, selection, effects: EditorView.scrollIntoView(changes.from, { yMargin: 60 }) });
  };
  // The run of the new text is started first.
  const stop = source.text.subscribe(() => queueMicrotask(catchUp));
  return {
    view,
    close() {
      stop();
      view.destroy();
    },
  };
}
