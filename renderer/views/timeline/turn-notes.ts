// What the lane of turns says of each.
import { tolerancesFor } from '../../../sim/analysis/judge/tolerances.js';
import type { Report, Revolution } from '../../../sim/analysis/report-types.js';
import { PS_PER_SECOND, usToPs, type Picoseconds } from '../../../sim/core/time.js';
import { formatDegrees } from '../../../sim/core/words.js';
import type { Outline } from '../../engine/protocol.js';
import type { Trace } from '../../trace/trace.js';
import { Track } from '../../trace/track.js';

/** A turn that shows a smaller share of its columns stands out, even where that is no error. */
const ENOUGH_COLUMNS = 0.97;
/** A smaller jump keeps its fraction, or it could read as a good turn's does. */
const WHOLE_FROM_DEG = 10;

export interface TurnNote {
  /** From the longest to the one for the narrowest cell. */
  readonly texts: readonly string[];
  /** For faulty turns that share a label, if this is their worst. */
  readonly asWorst: readonly string[];
  readonly rows: readonly (readonly [string, string])[];
  /** An error shows in its picture, though it may not have jumped. */
  readonly hasError?: boolean;
  /** 0 for a good turn, and up to 1 for one that is half a turn out or shows nothing. */
  readonly severity: number;
}

export interface TurnNotes {
  /** Of the turn that starts then. */
  at(atPs: Picoseconds): TurnNote | undefined;
  /** Where the faulty ones start, with their severities. */
  readonly faults?: Track<'turn'>;
}

const signed = (deg: number, size: string): string => `${deg < 0 ? '−' : '+'}${size}`;

/** How far the picture moved since the turn before, and the columns that a turn leaves out. */
export function jumpNotes(
  { revolutions, image, findings }: Report,
  { display }: Outline['scenario'],
  trace: Trace,
): TurnNotes {
  const columns = display?.columns ?? 1;
  const { shiftDeg } = tolerancesFor(columns);
  const countsColumns = image.source === 'columns' && !display?.columnsUnstated;
  // Firmware is dark until it has found the speed, and that is no fault.
  const litFromUs = revolutions.find(({ offsetDeg }) => offsetDeg !== null)?.startUs ?? Infinity;
  // One column can fall either side of the index.
  const skips = findings.some(({ kind, severity }) => kind === 'skipped-columns' && severity === 'error');
  const leastColumns = Math.max(ENOUGH_COLUMNS * columns, skips ? columns - 1 : 0);
  const isShort = ({ columnsShown, startUs }: Revolution): boolean =>
    countsColumns && startUs >= litFromUs && columnsShown < leastColumns;
  // Without stated columns, only the judge knows how fine the picture is, and so whether a step can be seen.
  const mayShow =
    !display?.columnsUnstated || findings.some(({ kind }) => kind === 'jitter' || kind === 'drift');
  // Steps that are each too small to see can add up to a drift.
  const driftDeg = findings.some(({ kind }) => kind === 'drift') ? image.driftDegPerTurn : undefined;
  const jumps = ({ stepDeg = 0 }: Revolution): boolean =>
    (mayShow && Math.abs(stepDeg) > shiftDeg) || (!!driftDeg && stepDeg / driftDeg > 0.5);
  const jumpOf = (turn: Revolution): number => (jumps(turn) ? Math.abs(turn.stepDeg!) / 180 : 0);
  const shortfallOf = (turn: Revolution): number => (isShort(turn) ? 1 - turn.columnsShown / columns : 0);
  const severityOf = (turn: Revolution): number => Math.max(jumpOf(turn), shortfallOf(turn));
  const isLit = ({ startUs, periodUs }: Revolution): boolean =>
    trace.names('latch').some((bus) => {
      const latches = trace.track('latch', bus);
      return latches.indexAt(usToPs(startUs + periodUs)) > latches.indexAt(usToPs(startUs));
    });
  const isMeasured = (turn: Revolution): boolean =>
    isShort(turn) ||
    turn.errors !== undefined ||
    turn.stepDeg !== undefined ||
    (turn !== revolutions[0] && (turn.offsetDeg !== null || (image.source === 'light' && isLit(turn))));

  function noteOf(turn: Revolution): TurnNote {
    const { stepDeg = 0, offsetDeg, columnsShown, errors } = turn;
    const size = formatDegrees(Math.abs(stepDeg));
    const step = parseFloat(size) === 0 ? '0°' : signed(stepDeg, size);
    const whole = Math.round(Math.abs(stepDeg));
    const brief = whole < WHOLE_FROM_DEG ? size : `${whole}°`;
    const shown = `${columnsShown} of ${columns} columns`;
    // The first has no turn before it to jump from.
    const hasStep = turn !== revolutions[0] && !(countsColumns && offsetDeg === null);
    const rows: [string, string][] = hasStep ? [['Jump since the last', step]] : [];
    if (offsetDeg !== null) rows.push(['Offset', formatDegrees(offsetDeg)]);
    if (countsColumns) rows.push(['Shown', shown]);
    if (errors) rows.push(['It shows', errors.join(', ')]);
    const named = errors ? [`${step}, ${errors.join(', ')}`, errors[0]] : [];
    const both = jumps(turn) && isShort(turn) ? [`${step}, ${shown}`] : [];
    const [texts, asWorst] =
      shortfallOf(turn) > jumpOf(turn)
        ? [
            [...both, shown, `${columnsShown}/${columns}`],
            [`as few as ${shown}`, shown],
          ]
        : jumps(turn)
          ? [
              [...both, step, signed(stepDeg, brief), brief],
              [`jumps of up to ${brief}`, `up to ${brief}`],
            ]
          : [hasStep ? [...named, step, `${whole}°`] : named.slice(1), []];
    return { texts, asWorst, rows, hasError: errors !== undefined, severity: severityOf(turn) };
  }

  const byStart = new Map(revolutions.map((turn) => [usToPs(turn.startUs), turn]));
  const faults = new Track('turn', '');
  for (const [startPs, turn] of byStart) if (severityOf(turn) > 0) faults.push(startPs, severityOf(turn));
  const notes = new Map<Revolution, TurnNote>();
  return {
    faults,
    at(atPs) {
      const turn = byStart.get(atPs);
      if (turn && !notes.has(turn) && isMeasured(turn)) notes.set(turn, noteOf(turn));
      return turn && notes.get(turn);
    },
  };
}

/** A real rotor's jumps are inferred, and its lane holds only what is measured. */
export function speedNotes(trace: Trace): TurnNotes {
  const turns = trace.track('turn');
  return {
    at(atPs) {
      const next = turns.indexAt(atPs) + 1;
      if (next >= turns.length) return undefined;
      const rpm = Math.round((60 * PS_PER_SECOND) / (turns.timeOf(next) - atPs));
      return { texts: [`${rpm} rpm`, String(rpm)], asWorst: [], rows: [], severity: 0 };
    },
  };
}
