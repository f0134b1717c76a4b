// How long lines are shown. The text itself stays as it is.
import { syntaxTree } from '@codemirror/language';
import { countColumn, StateEffect, StateField, type EditorState, type Extension } from '@codemirror/state';
import { Decoration, EditorView, ViewPlugin, WidgetType, type DecorationSet } from '@codemirror/view';
import { excessOf, jointsIn, leadOf, type CommentLine } from './paragraphs.js';

/** The later rows of a line of code stand in by so many letters. */
const HANG = 2;
/** A deeper indent would leave its rows too little room. */
const MOST_INDENT = 20;
/** More than this is a table of numbers, and not worth the search. */
const MOST_SEARCHED_LETTERS = 200_000;
const MOST_LINE_LETTERS = 400;

class Space extends WidgetType {
  override eq(): boolean {
    return true;
  }

  toDOM(): HTMLElement {
    return Object.assign(document.createElement('span'), { textContent: ' ' });
  }
}

const JOINT = Decoration.replace({ widget: new Space() });
const LEFT_OUT = Decoration.replace({});
/** A comment after code goes to the next row as a whole. */
const REMARK = Decoration.mark({ class: 'remark' });

/** No row ends inside `key: value` of a list in braces, nor before a brace at the end of its line. */
const WHOLE = Decoration.mark({ class: 'whole' });
const KEPT_WHOLE = /(?:[[{] )?[\w.*]{1,24}: [^,#/[\]{}]{1,20}?(?:,| ?[\]}],?)+|\S{1,24} \{$/g;

const setColumns = StateEffect.define<number>();

interface Wrapping {
  /** The letters in a row. */
  readonly columns: number;
  /** What is not shown as it is written. */
  readonly replaced: DecorationSet;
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
    replaced: Decoration.set(
      [
        ...jointsIn(lines, columns).map(({ from, to }) => JOINT.range(from, to)),
        ...lines.flatMap((line) => excessOf(line, columns)).map(({ from, to }) => LEFT_OUT.range(from, to)),
      ],
      true,
    ),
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
    EditorView.decorations.from(field, ({ replaced }) => replaced),
    EditorView.outerDecorations.from(field, ({ remarks }) => remarks),
    EditorView.atomicRanges.from(
      field,
      ({ replaced }) =>
        () =>
          replaced,
    ),
  ],
});

/** A comment's later rows start under its first word, and those of code a little further in than the line. */
function indentsOf({ state, viewportLineBlocks }: EditorView): DecorationSet {
  const { comments, columns } = state.field(wrappingField);
  return Decoration.set(
    viewportLineBlocks.flatMap(({ from }) => {
      const { text } = state.doc.lineAt(from);
      const lead = comments.has(from) ? leadOf(text) : /^\s*/.exec(text)![0] + ' '.repeat(HANG);
      const style = `--hang: ${Math.min(MOST_INDENT, countColumn(lead, state.tabSize))}ch`;
      const isCode =
        !comments.has(from) && text.length > columns && text.length < MOST_LINE_LETTERS && text.includes('{');
      const wholes = Array.from(isCode ? text.matchAll(KEPT_WHOLE) : [], ({ 0: words, index }) =>
        WHOLE.range(from + index, from + index + words.length),
      );
      return [Decoration.line({ attributes: { style } }).range(from), ...wholes];
    }),
    true,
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
  // Outside the colours of the syntax, which would cut a mark into pieces.
  { provide: (plugin) => EditorView.outerDecorations.of((view) => view.plugin(plugin)!.marks) },
);

const columnsOf = ({ state }: EditorView): number => state.field(wrappingField).columns;

export const wrapping: Extension = [EditorView.lineWrapping, wrappingField, followWidth, indents];
