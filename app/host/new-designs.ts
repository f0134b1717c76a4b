// The texts of scenarios that have no file yet.
import { basename } from 'node:path';
import { stringify } from 'yaml';
import { BARE_MARK, TO_CONFIRM } from '../../renderer/edit/assumptions.js';
import { withoutKeys } from '../../renderer/edit/set-value.js';
import { firmwareForm } from '../node/open-firmware.js';

const STARTING_PARTS = {
  chip: 'esp32',
  driver: 'apa102',
  leds: 32,
  speed: '1500 rpm',
  method: 'timer-reload',
  columns: 120,
} as const;

export const stemOf = (path: string): string => basename(path).replace(/^\.+|\.\w+$/g, '');

const withoutHeading = (text: string): string => text.replace(/^(#.*\n)+\n/, '');

/** It has no `name`, so it is called as its file is. */
export async function startingDesign(): Promise<string> {
  const { newScenario } = await import('../node/new-scenario.js');
  const { text } = newScenario(STARTING_PARTS, {}, 'FILE');
  return withoutKeys(withoutHeading(text), ['name', 'description']).trimStart();
}

/** Firmware alone. A capture's own wires tell the rest; any other has yet to be watched. */
export function bareScenario(firmware: string): string {
  const form = firmwareForm(firmware)!;
  const text = stringify({ firmware: { [form]: firmware } }, { lineWidth: 0 });
  return form === 'capture' ? text : `${BARE_MARK}\n${text}`;
}

/** In a found scenario, each comment above a key says what was assumed there. */
export const markedToConfirm = (found: string): string =>
  withoutHeading(found).replace(/(?<=\n\n)# /g, `# ${TO_CONFIRM}`);
