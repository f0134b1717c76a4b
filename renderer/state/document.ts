// The open scenario, and the user's own firmware files that it names.
import { batch, computed, signal } from '@preact/signals';
import type { ScenarioText } from '../engine/protocol.js';
import type { OpenedScenario } from '../host.js';
import { EditedFile, typing } from './edited-file.js';
import { host } from './host.js';
import { notices, tell } from './notices.js';
import { forgetFiles } from './workers.js';

/** A save under a new name leaves it the same one. */
export const scenarioFile = signal<EditedFile | undefined>(undefined);
/** By path. */
export const firmwareFiles = signal<ReadonlyMap<string, EditedFile>>(new Map());
/** Counts the changes on disk to files that the scenario names. */
export const fileChanges = signal(0);

export const opened = computed(() => scenarioFile.value?.saved.value);
export const text = computed(() => scenarioFile.value?.text.value ?? '');

const files = computed(() => [scenarioFile.value ?? [], ...firmwareFiles.value.values()].flat());
export const isDirty = computed(() => files.value.some((file) => file.isDirty.value));

const editsAsJson = computed(() =>
  JSON.stringify(
    [...firmwareFiles.value].flatMap(([path, file]) => (file.isDirty.value ? [[path, file.text.value]] : [])),
  ),
);
const path = computed(() => opened.value?.path);

/** All that a worker needs to run it. */
export const written = computed((): ScenarioText | undefined =>
  path.value === undefined
    ? undefined
    : { path: path.value, text: text.value, edits: Object.fromEntries(JSON.parse(editsAsJson.value)) },
);

export function revert(): void {
  batch(() => files.value.forEach((file) => file.revert()));
}

export function show(scenario: OpenedScenario): void {
  typing.isOn = false;
  forgetFiles();
  batch(() => {
    notices.value = [];
    firmwareFiles.value = new Map();
    scenarioFile.value = new EditedFile(scenario);
  });
}

export async function open(wanted: string): Promise<void> {
  show(await host.open(wanted));
}

export async function pick(): Promise<void> {
  const scenario = await host.pick();
  if (scenario) show(scenario);
}

/** Makes a firmware file editable, if it is the user's own. Any other stays read-only. */
export async function openFirmware(wanted: string): Promise<void> {
  const owner = scenarioFile.peek();
  const file = await host.open(wanted).catch(() => undefined);
  if (!file || file.readOnly || scenarioFile.value !== owner || firmwareFiles.value.has(wanted)) return;
  firmwareFiles.value = new Map(firmwareFiles.value).set(wanted, new EditedFile(file));
}

export async function save(asksWhere: boolean): Promise<void> {
  const own = scenarioFile.value!;
  const firmware = [...firmwareFiles.value.values()].filter((file) => file.isDirty.value);
  const names: string[] = [];
  for (const file of asksWhere || own.isDirty.value || firmware.length === 0
    ? [own, ...firmware]
    : firmware) {
    if (!(await file.save(asksWhere && file === own, forgetFiles))) return;
    names.push(file.saved.value.name);
  }
  notices.value = [];
  tell({ text: `Saved ${names.join(' and ')}.` });
}

export function followDisk(): void {
  host.changes$.subscribe((change) => {
    const file = files.value.find(({ saved }) => saved.value.path === change.path);
    typing.isOn = false;
    batch(() => {
      if (file !== scenarioFile.value) {
        forgetFiles();
        fileChanges.value++;
      }
      if (change.text !== undefined) file?.changeOnDisk(change.text);
    });
  });
}
