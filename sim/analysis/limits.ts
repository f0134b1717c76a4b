// Limits that follow from a scenario's figures, for the findings and the budget alike.
import { tableBytes } from '../display/bus-plan.js';
import { programOf } from '../mcu/program.js';
import type { DisplaySpec, Scenario } from '../scenario/scenario.js';

/** Below this, the picture flickers. */
export const FLICKER_HZ = 15;

/** How often a turn paints each point. Arms count together only where their LEDs follow the same rings. */
export function passesPerTurn({ arms }: DisplaySpec): number {
  const rings = new Map<string, Set<number>>();
  for (const { leds, innerRadiusMm, pitchMm, heightMm, angleDeg } of arms) {
    const key = [leds, innerRadiusMm, pitchMm, heightMm].join();
    rings.set(key, (rings.get(key) ?? new Set<number>()).add(((angleDeg % 360) + 360) % 360));
  }
  return rings.size === 0 ? 1 : Math.min(...[...rings.values()].map((angles) => angles.size));
}

export interface MemoryUse {
  readonly store: 'flash' | 'ram';
  readonly tableBytes: number;
  /** The firmware's variables or constant arrays. Its code is not counted. */
  readonly programBytes: number;
  readonly sizeBytes: number;
}

export function memoryUse(scenario: Scenario): MemoryUse[] {
  const { display, chip, firmware } = scenario;
  const program = programOf(scenario);
  return (['flash', 'ram'] as const).map((store) => ({
    store,
    // A compiled program has already fitted whatever table it holds.
    tableBytes:
      display?.table === store && firmware?.kind !== 'hex' ? tableBytes(display, display.columns) : 0,
    programBytes: program?.[`${store}Bytes`] ?? 0,
    sizeBytes: firmware?.kind === 'hex' ? Infinity : chip[`${store}Bytes`],
  }));
}
