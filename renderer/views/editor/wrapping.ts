// How long lines are shown. The text itself stays as it is.
import { syntaxTree } from '@codemirror/language';
import { countColumn, StateEffect, StateField, type EditorState, type Extension } from '@codemirror/state';
import { Decoration, EditorView, ViewPlugin, WidgetType, type DecorationSet } from '@codemirror/view';
import { jointsIn, leadOf, type CommentLine } from './paragraphs.js';

/** The later rows of a line of code stand in by so many letters. */
const HANG = 2;
/** A deeper indent would leave its rows too little room. */
const MOST_INDENT = 20;
/** A table of numbers can be one line, and its comments are not worth the search. */
const MOST_SEARCHED_LETTERS = 200_000;

class Space extends WidgetType {
  override eq(): boolean {
    return true;
  }

  toDOM(): HTMLElement {
    return Object.assign(document.createElement('span'), { textContent: ' ' });
  }
}

const JOINT = Decoration.replace({ widget: new Space() });
/** A comment after code goes to the next row as a whole. */
const REMARK = Decoration.mark({ class: 'remark' });

const setColumns = StateEffect.define<number>();

interface Wrapping {
  /** The letters in a row. */
  readonly columns: number;
  readonly joints: DecorationSet;
  readonly remarks: DecorationSet;
  /** Where the lines start that are all comment. */
  readonly comments: ReadonlySet<number>;
}

function wrappingOf(state: EditorState, columns: number): Wrapping {
  const { doc } = state;
  const lines: CommentLine[] = [];
  const remarks: ReturnType<typeof REMARK.range>[] = [];
  syntaxTree(state).iterate({
    to: MOST_SEARCHED_LETTERS,
    enter({ name, from, to }) {
      if (!name.endsWith('Comment')) return;
      for (let number = doc.lineAt(from).number; number <= doc.lineAt(to).number; number++) {
        const line = doc.line(number);
        if (line.text.slice(to - line.from).trim()) continue;
        if (from <= line.from || !line.text.slice(0, from - line.from).trim()) lines.push(line);
        else if (line.length > columns) remarks.push(REMARK.range(from, Math.min(to, line.to)));
      }
    },
  });
  return {
    columns,
    joints: Decoration.set(jointsIn(lines, columns).map(({ from, to }) => JOINT.range(from, to))),
    remarks: Decoration.set(remarks),
    comments: new Set(lines.map(({ from }) => from)),
  };
}

const wrappingField = StateField.define<Wrapping>({
  create: (state) => wrappingOf(state, Infinity),
  update(old, { state, startState, docChanged, effects }) {
    const columns = effects.find((each) => each.is(setColumns))?.value ?? old.columns;
    const isSame = !docChanged && columns === old.columns && syntaxTree(state) === syntaxTree(startState);
    return isSame ? old : wrappingOf(state, columns);
  },
  provide: (field) => [
    EditorView.decorations.from(field, ({ joints }) => joints),
    EditorView.outerDecorations.from(field, ({ remarks }) => remarks),
    EditorView.atomicRanges.from(
      field,
      ({ joints }) =>
        () =>
          joints,
    ),
  ],
});

/** A comment's later rows start under its first word, and those of code a little further in than the line. */
function indentsOf({ state, viewportLineBlocks }: EditorView): DecorationSet {
  const { comments } = state.field(wrappingField);
  return Decoration.set(
    viewportLineBlocks.map(({ from }) => {
      const { text } = state.doc.lineAt(from);
      const lead = comments.has(from) ? leadOf(text) : /^\s*/.exec(text)![0] + ' '.repeat(HANG);
      const style = `--hang: ${Math.min(MOST_INDENT, countColumn(lead, state.tabSize))}ch`;
      return Decoration.line({ attributes: { style } }).range(from);
    }),
  );
}

const followWidth = ViewPlugin.define((view) => {
  const observer = new ResizeObserver(([{ contentRect }]) => {
    // A sheet whose tab is not chosen has no width.
    if (contentRect.width === 0) return;
    requestAnimationFrame(() => {
      const columns = Math.floor(contentRect.width / view.defaultCharacterWidth) - 1;
      if (columns !== columnsOf(view)) view.dispatch({ effects: setColumns.of(columns) });
    });
  });
  observer.observe(view.contentDOM);
  return { destroy: () => observer.disconnect() };
});

const indents = ViewPlugin.define(
  (view) => ({
    marks: indentsOf(view),
    update({ viewportChanged, state, startState }) {
      if (viewportChanged || state.field(wrappingField) !== startState.field(wrappingField))
        this.marks = indentsOf(view);
    },
  }),
  { decorations: ({ marks }) => marks },
);

const columnsOf = ({ state }: EditorView): number => state.field(wrappingField).columns;

export const wrapping: Extension = [EditorView.lineWrapping, wrappingField, followWidth, indents];
