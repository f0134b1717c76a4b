import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { GalleryEntry, RecentEntry } from '../host.js';
import { gallery } from '../state/compare.js';
import { open, opened } from '../state/document.js';
import { host } from '../state/host.js';
import { dialog } from '../state/layout.js';
import { attempt } from '../state/notices.js';
import { Modal } from '../ui/modal.js';
import { Thumbnail, useThumbnails } from './thumbnails.js';

const GROUPS: Readonly<Record<string, string>> = {
  failures: 'What goes wrong, and how to mend it',
  builds: 'Real builds',
  templates: 'Ways to schedule columns',
};

const close = (): void => (dialog.value = undefined);

function choose(path: string): void {
  close();
  void attempt(() => open(path));
}

function Card({ entry: { name, description, path } }: { entry: GalleryEntry }): JSX.Element {
  const mended = gallery.value.find(({ mends }) => mends === name);
  return (
    <li aria-current={[path, mended?.path].includes(opened.value?.path)}>
      <button type="button" class="card" onClick={() => choose(path)}>
        <Thumbnail path={path} />
        <b>{name}</b>
        <p title={description}>{description}</p>
      </button>
      {mended && (
        <button
          type="button"
          class="link"
          aria-label={mended.name}
          title={mended.description}
          onClick={() => choose(mended.path)}
        >
          mended
        </button>
      )}
    </li>
  );
}

export function Gallery(): JSX.Element {
  const words = useSignal('');
  const recent = useSignal<RecentEntry[]>([]);
  useEffect(() => void attempt(async () => (recent.value = await host.recent())), []);
  useThumbnails();

  const matches = (text: string): boolean =>
    words.value
      .toLowerCase()
      .split(/\s+/)
      .every((word) => text.toLowerCase().includes(word));
  const own = recent.value.filter(({ name }) => matches(name));
  const entries = gallery.value.filter(
    ({ name, description, mends }) => mends === undefined && matches(`${name} ${description}`),
  );
  const groups = [...new Set([...Object.keys(GROUPS), ...entries.map(({ group }) => group)])];
  const search = (
    <input
      type="search"
      aria-label="Search"
      placeholder="Search"
      autofocus
      onInput={({ currentTarget }) => (words.value = currentTarget.value)}
    />
  );
  return (
    <Modal title="Gallery" class="gallery" onClose={close} tools={search}>
      {own.length > 0 && (
        <section>
          <h3>Yours</h3>
          <div class="recent">
            {own.map(({ path, name, hasDraft }) => (
              <button type="button" title={path} onClick={() => choose(path)}>
                {name}
                {hasDraft && <small> unsaved edits</small>}
              </button>
            ))}
          </div>
        </section>
      )}
      {groups.map((group) => {
        const members = entries.filter((entry) => entry.group === group);
        return (
          members.length > 0 && (
            <section key={group}>
              <h3>{GROUPS[group] ?? group}</h3>
              <ul>
                {members.map((entry) => (
                  <Card key={entry.path} entry={entry} />
                ))}
              </ul>
            </section>
          )
        );
      })}
      {own.length + entries.length === 0 && <p class="empty">No scenario has those words.</p>}
    </Modal>
  );
}
