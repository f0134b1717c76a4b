// Save As in a browser, which has no dialog of its own for a place on the server's disk.
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { problemOf } from '../engine/problem.js';
import type { saveQuestion } from '../state/host.js';
import { problemText } from '../state/notices.js';
import { Icon } from '../ui/icons.js';
import { Modal } from '../ui/modal.js';

export function SaveDialog({
  start,
  suggestion,
  look,
  save,
  end,
}: NonNullable<typeof saveQuestion.value>): JSX.Element {
  const name = useRef<HTMLInputElement>(null);
  const folder = useSignal(start);
  const typed = useSignal(start.path);
  const problem = useSignal('');
  useLayoutEffect(() => {
    name.current!.focus();
    name.current!.setSelectionRange(0, suggestion.lastIndexOf('.'));
  }, []);
  const refuse = (error: unknown): void => void (problem.value = problemText(problemOf(error)));
  const go = (path: string): void => {
    [typed.value, problem.value] = [path, ''];
    look(path).then((found) => typed.peek() === path && (folder.value = found), refuse);
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    save(name.current!.value.trim(), typed.value.trim()).then(end, refuse);
  };
  const entry = (label: string, path: string, icon: 'folder' | 'up' = 'folder'): JSX.Element => (
    <li key={path}>
      <button type="button" title={path} aria-current={path === folder.value.path} onClick={() => go(path)}>
        <Icon name={icon} />
        <span>{label}</span>
      </button>
    </li>
  );
  const { places, parent, inside, isNew } = folder.value;
  return (
    <Modal title="Save as" class="question save-as" onClose={() => end()}>
      <form id="save-as" class="fields" onSubmit={submit}>
        <label>
          Name
          <input ref={name} required defaultValue={suggestion} onInput={() => (problem.value = '')} />
        </label>
        <label title="Type a path, or choose one below. A folder that does not exist is made">
          Folder
          <input
            required
            spellcheck={false}
            value={typed}
            onInput={({ currentTarget }) => go(currentTarget.value)}
          />
        </label>
      </form>
      <div class="folders">
        <ul aria-label="Places">{places.map((each) => entry(each.name, each.path))}</ul>
        <ul aria-label="Folders">
          {parent && entry('Up', parent, 'up')}
          {inside.map((each) => entry(each.name, each.path))}
          {inside.length === 0 && (
            <li class="hint">{isNew ? 'This folder will be made.' : 'It has no folders in it.'}</li>
          )}
        </ul>
      </div>
      {problem.value ? (
        <p class="problem" role="alert">
          {problem}
        </p>
      ) : (
        <p class="hint">Any picture or firmware that was added here is saved beside it.</p>
      )}
      <footer>
        <button type="button" onClick={() => end()}>
          Cancel
        </button>
        <button class="primary" form="save-as">
          Save it
        </button>
      </footer>
    </Modal>
  );
}
