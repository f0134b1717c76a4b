// Short messages, in the status bar.
import { signal } from '@preact/signals';
import { formatPlace } from '../../sim/core/errors.js';
import { problemOf, type Problem } from '../engine/problem.js';
import { reworded } from './wording.js';

const SHOWN_MS = { news: 6000, choice: 20_000, error: 30_000 };
const MAX_NOTICES = 3;
export const UNDO = 'Undo';

export interface Notice {
  readonly text: string;
  readonly isError?: boolean;
  /** It tells of a state that lasts, so it stays until it is dismissed. */
  readonly stays?: boolean;
  readonly action?: { readonly label: string; run(): unknown };
}

export const notices = signal<readonly Notice[]>([]);

export const baseName = (path: string): string => path.replace(/^.*[/\\]/, '');

export function problemText({ problem, fix, place }: Problem): string {
  // A compiler's further errors each start a line with their file.
  const short = problem.replace(/\n.*?[/\\](?=[^/\\:]+:\d+: )/g, '\n');
  return [place && `${formatPlace({ ...place, file: baseName(place.file) })}:`, short, fix && reworded(fix)]
    .filter(Boolean)
    .join(' ');
}

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((other) => other !== notice);
}

export function dismissErrors(): void {
  notices.value = notices.peek().filter(({ isError }) => !isError);
}

/** It takes the place of earlier news, and of an Undo that the history still holds. */
export function tell(notice: Notice): void {
  const kept = notices
    .peek()
    .filter(
      ({ text, isError, action }) => text !== notice.text && (isError || (action && action.label !== UNDO)),
    );
  notices.value = [...kept, notice].slice(-MAX_NOTICES);
  if (notice.stays) return;
  setTimeout(() => dismiss(notice), SHOWN_MS[notice.isError ? 'error' : notice.action ? 'choice' : 'news']);
}

export function fail(error: unknown): void {
  tell({ text: problemText(problemOf(error)), isError: true });
}

/** Does what the user asked for, and tells them if it fails. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    fail(error);
  }
}
