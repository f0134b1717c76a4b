// A tab for as many files as there is room for. The others go into a list.
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { sum } from '../../../sim/core/numbers.js';
import { baseName } from '../../state/notices.js';
import { Choice } from '../../ui/buttons.js';
import { useSize } from '../../ui/use-size.js';

/** As editor.css has them: what a tab takes beside its name, and what the list takes. */
const PADDING_PX = 20;
const LIST_PX = 96;

const ruler = new OffscreenCanvas(1, 1).getContext('2d')!;

function tabPx(name: string): number {
  ruler.font = `500 12px ${getComputedStyle(document.body).fontFamily}`;
  return Math.ceil(ruler.measureText(name).width) + PADDING_PX;
}

/** The first ones, and the chosen one. */
function thatFit(widths: ReadonlyMap<string, number>, chosen: string, roomPx: number): string[] {
  const paths = [...widths.keys()];
  const totalPx = (some: readonly string[]): number => sum(some.map((path) => widths.get(path)!));
  if (totalPx(paths) <= roomPx) return paths;
  const firstOnes = (count: number): string[] => paths.filter((path, at) => at < count || path === chosen);
  let count = 0;
  while (totalPx(firstOnes(count + 1)) <= roomPx - LIST_PX && count < paths.length) count++;
  return firstOnes(count);
}

interface FileTabsProps {
  readonly paths: readonly string[];
  readonly chosen: string;
  readonly onChange: (path: string) => void;
}

export function FileTabs({ paths, chosen, onChange }: FileTabsProps): JSX.Element {
  const header = useRef<HTMLElement>(null);
  const { width } = useSize(header).value;
  const nameOf = (path: string): string =>
    paths.some((other) => other !== path && baseName(other) === baseName(path))
      ? path.split(/[/\\]/).slice(-2).join('/')
      : baseName(path);
  const shown = thatFit(new Map(paths.map((path) => [path, tabPx(nameOf(path))])), chosen, width || Infinity);
  const others = paths.filter((path) => !shown.includes(path));
  return (
    <header ref={header}>
      <Choice
        isTabs
        label="Files"
        options={Object.fromEntries(shown.map((path) => [path, nameOf(path)]))}
        hints={Object.fromEntries(shown.map((path) => [path, path]))}
        value={chosen}
        onChange={onChange}
      />
      {others.length > 0 && (
        <select
          aria-label="More files"
          value=""
          onChange={({ currentTarget }) => onChange(currentTarget.value)}
        >
          <option value="">{others.length} more</option>
          {others.map((path) => (
            <option value={path}>{nameOf(path)}</option>
          ))}
        </select>
      )}
    </header>
  );
}
