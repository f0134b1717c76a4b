import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { GalleryEntry, RecentEntry } from '../host.js';
import { open, opened } from '../state/document.js';
import { gallery } from '../state/gallery.js';
import { host } from '../state/host.js';
import { dialog } from '../state/layout.js';
import { attempt } from '../state/notices.js';
import { reworded } from '../state/wording.js';
import { Modal } from '../ui/modal.js';
import { hasWords, matches, tagsOf, tagText, type Chosen, type Facet } from './gallery-search.js';
import { Thumbnail, useThumbnails } from './thumbnails.js';

const GROUPS: Readonly<Record<string, string>> = {
  failures: 'What goes wrong, and how to fix it',
  builds: 'Real builds',
  sketches: 'Sketches to start from, ready to flash',
  templates: 'Ways to schedule columns',
};

const FACETS: Readonly<Record<Facet, string>> = { chip: 'Chip', part: 'Part', symptom: 'Symptom' };

const close = (): void => (dialog.value = undefined);

function choose(path: string): void {
  close();
  void attempt(() => open(path));
}

function Card({ entry }: { entry: GalleryEntry }): JSX.Element {
  const { name, description, path, group } = entry;
  const fixed = gallery.value.find(({ fixes }) => fixes === name);
  const tags = (['symptom', 'chip', 'part'] as const).flatMap((facet) => tagsOf(entry, facet));
  return (
    <li aria-current={[path, fixed?.path].includes(opened.value?.path)}>
      <button type="button" class="card" onClick={() => choose(path)}>
        {group === 'sketches' ? <div class="thumbnail sketch">.ino</div> : <Thumbnail path={path} />}
        <b>{name}</b>
        <p>{reworded(description)}</p>
        <small title={tags.map(tagText).join('\n')}>
          {tags.map((tag) => (
            <span>{tag}</span>
          ))}
        </small>
      </button>
      {fixed && (
        <button
          type="button"
          class="link"
          aria-label={fixed.name}
          title={fixed.description}
          onClick={() => choose(fixed.path)}
        >
          fixed
        </button>
      )}
    </li>
  );
}

export function Gallery(): JSX.Element {
  const words = useSignal('');
  const chosen = useSignal<Chosen>({});
  const recent = useSignal<RecentEntry[]>([]);
  useEffect(() => void attempt(async () => (recent.value = await host.recent())), []);
  useThumbnails();

  const isNarrowed = Object.values(chosen.value).some(Boolean);
  const own = isNarrowed ? [] : recent.value.filter(({ name }) => hasWords(name, words.value));
  const all = gallery.value.filter(({ fixes }) => fixes === undefined);
  const entries = all.filter((entry) => matches(entry, words.value, chosen.value));
  const groups = [...new Set([...Object.keys(GROUPS), ...entries.map(({ group }) => group)])];
  const search = (
    <>
      <input
        type="search"
        aria-label="Search"
        placeholder="Search: uno, neopixel, wobbles…"
        autofocus
        onInput={({ currentTarget }) => (words.value = currentTarget.value)}
      />
      {(Object.keys(FACETS) as Facet[]).map((facet) => {
        // Each list offers only what the other two leave.
        const left = all.filter((entry) => matches(entry, '', { ...chosen.value, [facet]: '' }));
        return (
          <select
            aria-label={FACETS[facet]}
            value={chosen.value[facet] ?? ''}
            onChange={({ currentTarget }) =>
              (chosen.value = { ...chosen.value, [facet]: currentTarget.value })
            }
          >
            <option value="">Any {facet}</option>
            {[...new Set(left.flatMap((entry) => tagsOf(entry, facet)))].toSorted().map((tag) => (
              <option key={tag} value={tag}>
                {tagText(tag)}
              </option>
            ))}
          </select>
        );
      })}
    </>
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
      {own.length + entries.length === 0 && (
        <p class="empty">Nothing here matches. Try fewer words, or any chip, part and symptom.</p>
      )}
    </Modal>
  );
}
