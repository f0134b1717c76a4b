import { stringify } from 'yaml';
import type { CaptureSummary } from './summary.js';
import type { CaptureOptions } from './types.js';

const MAX_DURATION_MS = 60_000;

/** A scenario, as YAML, whose rotor and hall sensor replay a capture. `file` is the capture's path from the scenario. */
export function captureScenario(
  file: string,
  { meanRpm, durationUs, magnets }: CaptureSummary,
  { channel, unit }: CaptureOptions,
): string {
  return stringify({
    name: `The rotor of ${file.replace(/^.*[/\\]/, '')}`,
    description: `A captured rotor at about ${Math.round(meanRpm)} rpm. Add a display and firmware, or extend a scenario that has them.`,
    duration: `${Math.min(MAX_DURATION_MS, Math.ceil(durationUs / 1000) + 2)} ms`,
    rotor: { capture: { file, channel, unit, magnets: magnets > 1 ? magnets : undefined } },
    sensors: { hall: { type: 'hall', magnets: magnets > 1 ? magnets : undefined, captured: true } },
  });
}
