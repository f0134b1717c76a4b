import { signal } from '@preact/signals';
import { connectHost, type OpenedScenario } from '../host.js';
import type { SaveQuestion } from '../host/browser-dialogs.js';

/** Save As in a browser, while it is open. */
export const saveQuestion = signal<(SaveQuestion & { end(saved?: OpenedScenario): void }) | undefined>(
  undefined,
);

export const host = await connectHost(
  (question) =>
    new Promise((resolve) => {
      const end = (saved?: OpenedScenario): void => {
        saveQuestion.value = undefined;
        resolve(saved);
      };
      saveQuestion.value = { ...question, end };
    }),
);

export const isServerLost = signal(false);
host.lost$.subscribe(() => (isServerLost.value = true));
