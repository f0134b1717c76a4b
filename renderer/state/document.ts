// The open scenario's text, and its way to and from the disk.
import { batch, computed, signal } from '@preact/signals';
import type { OpenedScenario } from '../host.js';
import { host } from './host.js';
import { fail, notices, tell } from './notices.js';
import { forgetFiles } from './workers.js';

/** The editor knows one line ending, and a save puts the file's own back. */
const plain = (written: string): string => written.replace(/\r\n?/g, '\n');
const asOnDisk = (edited: string, { text: saved }: OpenedScenario): string =>
  saved.includes('\r\n') ? edited.replaceAll('\n', '\r\n') : edited;

export const opened = signal<OpenedScenario | undefined>(undefined);
export const text = signal('');
export const isDirty = computed(() => opened.value !== undefined && text.value !== plain(opened.value.text));
/** Counts the scenarios that were opened; a save under a new name is still the same one. */
export const openings = signal(0);
/** Counts the changes to files that the scenario names. */
export const fileChanges = signal(0);
/** Whether the last edit was a key press, after which more are likely to come. */
export const typing = { isOn: false };

export function edit(edited: string, isTyped = false): void {
  const scenario = opened.value!;
  typing.isOn = isTyped;
  text.value = edited;
  host.keepDraft(scenario.path, asOnDisk(edited, scenario)).catch(fail);
}

export function revert(): void {
  edit(plain(opened.value!.text));
}

export function show(scenario: OpenedScenario): void {
  typing.isOn = false;
  forgetFiles();
  batch(() => {
    notices.value = [];
    opened.value = scenario;
    text.value = plain(scenario.draft ?? scenario.text);
    openings.value++;
  });
  if (scenario.draft === undefined) return;
  tell({
    text: `Your unsaved edits to ${scenario.name} are back.`,
    action: { label: 'Discard them', run: revert },
  });
}

export async function open(path: string): Promise<void> {
  show(await host.open(path));
}

export async function pick(): Promise<void> {
  const scenario = await host.pick();
  if (scenario) show(scenario);
}

export async function save(asksWhere: boolean): Promise<void> {
  const [scenario, sent] = [opened.value!, text.value];
  const written = asOnDisk(sent, scenario);
  const saved = await (asksWhere ? host.saveAs(scenario.path, written) : host.save(scenario, written));
  if (!saved || opened.value?.path !== scenario.path) return;
  forgetFiles();
  batch(() => {
    opened.value = saved;
    if (text.value === sent) text.value = plain(saved.text);
    else edit(text.value);
    notices.value = [];
  });
  tell({ text: `Saved ${saved.name}.` });
}

/** Follows edits by other programs, but never over unsaved ones. */
export function followDisk(): void {
  host.changes$.subscribe(({ path, text: changed }) => {
    const scenario = opened.value;
    typing.isOn = false;
    if (changed === undefined || path !== scenario?.path) {
      forgetFiles();
      fileChanges.value++;
      return;
    }
    const hadEdits = isDirty.value;
    batch(() => {
      opened.value = { ...scenario, text: changed };
      if (!hadEdits) text.value = plain(changed);
    });
    if (!isDirty.value) return tell({ text: `${scenario.name} changed on disk, and was read again.` });
    tell({
      text: `${scenario.name} changed on disk. Your edits are still here.`,
      action: { label: 'Take the file’s', run: revert },
    });
  });
}
