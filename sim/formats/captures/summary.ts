import { sum } from '../../core/numbers.js';
import { findPulses, type Pulse } from './pulses.js';
import type { Capture } from './types.js';

export interface CaptureSummary {
  readonly form: Capture['form'];
  readonly channel: string | null;
  /** Where the channel is analogue. */
  readonly thresholds?: Capture['thresholds'];
  /** Every falling edge, bounces too. */
  readonly edges: number;
  readonly magnets: number;
  /** From the first edge to the last. */
  readonly durationUs: number;
  /** With missed pulses filled in, and without bounces and pauses. So is the mean speed. */
  readonly turns: number;
  readonly meanRpm: number;
  readonly minRpm: number;
  readonly maxRpm: number;
  /** The standard deviation of the turns' speeds, as a share of the mean. */
  readonly wander: number;
  /** The largest change of period from one turn to the next, as a share. */
  readonly largestChange: number;
  /** Edges that come between true pulses. */
  readonly bounces: number;
  readonly missedPulses: number;
  readonly pauses: number;
  readonly skippedLines: number;
}

/** The period of each whole turn, in stretches between pauses. Whole turns hide unevenly set magnets. */
function turnPeriods(pulses: readonly Pulse[], magnets: number): number[][] {
  const stretches: number[][] = [];
  let [seconds, passed] = [0, 0];
  pulses.forEach(({ at, steps }, index) => {
    if (steps === 0) {
      stretches.push([]);
      [seconds, passed] = [0, 0];
    }
    for (let step = 0; step < steps; step++) {
      seconds += (at - pulses[index - 1].at) / steps;
      if (++passed < magnets) continue;
      stretches.at(-1)!.push(seconds);
      [seconds, passed] = [0, 0];
    }
  });
  return stretches;
}

/** Nine digits hide the rounding of a double and keep all that a capture knows. */
const tidy = (value: number): number => Number(Number(value.toPrecision(9)).toFixed(9));

export function summarizeCapture(
  { form, channel, thresholds, edgeSeconds, afterHoles, skippedLines }: Capture,
  magnets = 1,
): CaptureSummary {
  const { pulses } = findPulses(edgeSeconds);
  const turns = sum(pulses.map(({ steps }) => steps)) / magnets;
  const turningSeconds = sum(
    pulses.map(({ at, steps }, index) => (steps > 0 ? at - pulses[index - 1].at : 0)),
  );
  const meanRpm = (60 * turns) / turningSeconds;
  const stretches = turnPeriods(pulses, magnets);
  const measured = stretches.flat().map((seconds) => 60 / seconds);
  const speeds = measured.length > 0 ? measured : [meanRpm];
  const centre = sum(speeds) / speeds.length;
  const changes = stretches.flatMap((periods) =>
    periods.slice(1).map((period, index) => Math.abs(period / periods[index] - 1)),
  );
  return {
    form,
    channel: channel || null,
    ...(thresholds && { thresholds: { low: tidy(thresholds.low), high: tidy(thresholds.high) } }),
    edges: edgeSeconds.length,
    magnets,
    durationUs: Math.round((edgeSeconds.at(-1)! - edgeSeconds[0]) * 1e9) / 1e3,
    turns: tidy(turns),
    meanRpm: tidy(meanRpm),
    minRpm: tidy(speeds.reduce((least, rpm) => Math.min(least, rpm))),
    maxRpm: tidy(speeds.reduce((most, rpm) => Math.max(most, rpm))),
    wander: tidy(Math.sqrt(sum(speeds.map((rpm) => (rpm - centre) ** 2)) / speeds.length) / centre),
    largestChange: tidy(changes.reduce((most, change) => Math.max(most, change), 0)),
    bounces: edgeSeconds.length - pulses.length,
    missedPulses: sum(pulses.map(({ steps, edge }) => (afterHoles.has(edge) ? 0 : Math.max(0, steps - 1)))),
    pauses: stretches.length - 1,
    skippedLines,
  };
}
