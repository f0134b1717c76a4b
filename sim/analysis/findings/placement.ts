// Where the columns land: from turn to turn, within a turn, or not at all.
import { PS_PER_SECOND, psToSeconds } from '../../kernel/time.js';
import { counted, figure, formatDegrees, formatShare, formatTime } from '../../words.js';
import { median, range, wrapDeg } from '../angles.js';
import type { Facts, JudgedTurn } from '../facts.js';
import type { Finding } from '../report-types.js';
import { angleAndColumns, errorIf, largest, slowerOrCoarser, when, whenTurns } from './common.js';

/** A drift goes one way for this share of its steps. */
const STEADY_SHARE = 0.8;
/** Nearly a whole column. A timer that runs free of the rotor stays just under it. */
const JUMP_ERROR_SHIFTS = 1.9;
const SKIPPED_ERROR_SHARE = 0.005;
/** Fewer new frames than this are commands or a menu, not moving content. */
const MOVING_FRAMES = 4;
const TORN_ERROR_SHARE = 0.25;

/** The picture's angle in each turn, unwrapped. */
function pathOf(judged: readonly JudgedTurn[]): number[] {
  let deg = judged[0].shape.centreDeg;
  return judged.map(({ shape }) => (deg += wrapDeg(shape.centreDeg - deg)));
}

/** Degrees a turn, if the picture turns on and on with nothing to set it back; else 0. */
function driftPerTurn({ judged, tolerances }: Facts, pathDeg: readonly number[]): number {
  if (judged.length < 3) return 0;
  const netDeg = pathDeg.at(-1)! - pathDeg[0];
  const travelDeg = pathDeg.reduce((sum, deg, index) => sum + Math.abs(deg - (pathDeg[index - 1] ?? deg)), 0);
  if (Math.abs(netDeg) < Math.max(2 * tolerances.shiftDeg, STEADY_SHARE * travelDeg)) return 0;
  const perTurnDeg = netDeg / (judged.at(-1)!.turn - judged[0].turn);
  // A picture that is set back at each index, as in a spin-up, slopes more within turns than between them, or the other way.
  const slopesDeg = judged.map(({ shape }) => shape.slopeDeg);
  if (slopesDeg.reduce((sum, deg) => sum + deg) / netDeg < -0.5) return 0;
  const slopeDeg = median(slopesDeg);
  return Math.abs(slopeDeg - perTurnDeg) < tolerances.stretchDeg + Math.abs(perTurnDeg) / 2 ? perTurnDeg : 0;
}

function drift(facts: Facts, perTurnDeg: number): Finding {
  const { judged, tolerances, scenario } = facts;
  const perSecondDeg = Math.abs(perTurnDeg) / psToSeconds(median(judged.map(({ periodPs }) => periodPs)));
  const share = Math.abs(perTurnDeg) / 360;
  const hasIndex = scenario.sensors.some(({ type }) => type === 'hall');
  return {
    kind: 'drift',
    severity: errorIf(Math.abs(perTurnDeg) * judged.length > 2 * tolerances.stretchDeg),
    ...whenTurns(judged),
    message: `The picture turns ${perTurnDeg > 0 ? 'with' : 'against'} the rotor by ${figure(perSecondDeg)}° a second: its columns run ${share < 0.001 ? `${figure(1e6 * share)} ppm` : formatShare(share)} too ${perTurnDeg > 0 ? 'slowly' : 'fast'}, and nothing sets them back.`,
    fix: `${hasIndex ? 'Set' : 'Add a hall sensor, and set'} the column back to 0 at its edge in every turn, which keeps the error under ${formatDegrees(Math.abs(perTurnDeg))}.`,
  };
}

function* jitter(facts: Facts, pathDeg: readonly number[], drifts: boolean): Generator<Finding> {
  const { judged, tolerances } = facts;
  const { shiftDeg, columnDeg } = tolerances;
  const stepsDeg = pathDeg.slice(1).map((deg, index) => deg - pathDeg[index]);
  // Under a drift only a step that stands out from its neighbours is a jump.
  const jumpsDeg = drifts ? stepsDeg.map((deg, index) => deg - (stepsDeg[index - 1] ?? deg)) : stepsDeg;
  const spreadDeg = Math.min(
    360,
    drifts ? jumpsDeg.reduce((most, deg) => Math.max(most, Math.abs(deg)), 0) : range(pathDeg),
  );
  const budget = formatTime((shiftDeg / 360 / facts.topRps) * PS_PER_SECOND, 2);
  const fix = `Mend any cause listed above. A steady picture needs each column within ${formatDegrees(shiftDeg)}, or ${budget}, of its place.`;

  const strayed = judged.filter(({ shape }) => shape.strays > 0);
  const ragged = judged.filter(({ shape }) => shape.raggedDeg > Math.max(columnDeg, shiftDeg));
  if (spreadDeg > shiftDeg) {
    const jumped = judged.slice(1).filter((_, index) => Math.abs(jumpsDeg[index]) > shiftDeg);
    const message =
      jumped.length > 0
        ? `The picture jumps by ${angleAndColumns(spreadDeg, facts)} between turns, ${counted(jumped.length, 'time')} in ${judged.length} turns.`
        : `The picture sways by ${angleAndColumns(spreadDeg, facts)} over ${judged.length} turns.`;
    yield {
      kind: 'jitter',
      severity: errorIf(spreadDeg > JUMP_ERROR_SHIFTS * shiftDeg),
      ...whenTurns(jumped.length > 0 ? jumped : judged),
      message,
      fix,
    };
  } else if (strayed.length > 0) {
    const { strayDeg } = largest(strayed, ({ shape }) => shape.strayDeg).shape;
    const message = `Single columns land up to ${angleAndColumns(strayDeg, facts)} from their place, in ${strayed.length} of ${counted(judged.length, 'turn')}.`;
    yield { kind: 'jitter', severity: 'error', ...whenTurns(strayed), message, fix };
  } else if (ragged.length > 0) {
    const { raggedDeg } = largest(ragged, ({ shape }) => shape.raggedDeg).shape;
    const message = `Edges are ragged: neighbouring columns lie ${angleAndColumns(raggedDeg, facts)} out of step on average.`;
    yield { kind: 'jitter', severity: 'warning', ...whenTurns(ragged), message, fix };
  }
}

/** A stretch that is the same in every turn at a steady speed is a seam; any other is a warp. */
function* stretch(facts: Facts, driftDeg: number): Generator<Finding> {
  const { judged, tolerances, scenario } = facts;
  const bendOf = ({ shape }: JudgedTurn): number =>
    shape.bendDeg - (driftDeg === 0 ? 0 : Math.abs(shape.slopeDeg));
  const bent = judged.filter((turn) => bendOf(turn) > tolerances.stretchDeg);
  if (bent.length === 0) return;
  const worstDeg = Math.min(360, bendOf(largest(bent, bendOf)));
  const common = { severity: errorIf(worstDeg > 2 * tolerances.stretchDeg), ...whenTurns(bent) };
  const slopeDeg = median(bent.map(({ shape }) => shape.slopeDeg));
  const speedShare = judged.reduce(
    (most, { periodPs }, index) =>
      Math.max(most, Math.abs(periodPs / (judged[index - 1]?.periodPs ?? periodPs) - 1)),
    0,
  );
  const isSteady = 360 * speedShare < Math.abs(slopeDeg) / 3;
  const isEven =
    Math.abs(slopeDeg) > 0.6 * median(bent.map(bendOf)) &&
    bent.every(({ shape }) => shape.slopeDeg * slopeDeg > 0);

  if (isSteady && isEven && bent.length >= judged.length / 2 && Math.abs(slopeDeg) < 120) {
    const columnPs = median(bent.map(({ periodPs }) => periodPs)) / scenario.display!.columns;
    const offPs = Math.abs((columnPs * slopeDeg) / (360 - slopeDeg));
    const [pace, result] = slopeDeg > 0 ? ['long', 'is cut off'] : ['short', 'ends early'];
    yield {
      kind: 'seam',
      ...common,
      message: `The picture ${result} at the index, by ${angleAndColumns(Math.abs(slopeDeg), facts)}: each column is about ${formatTime(offPs, 2)} too ${pace}, and that adds up over the turn.`,
      fix: `A column must last ${formatTime(columnPs, 5)}. Keep the fraction of period / COLUMNS, and time each column from the index, not from the column before.`,
    };
    return;
  }
  const bySpeed = 360 * speedShare > worstDeg / 8;
  yield {
    kind: 'warp',
    ...common,
    message: `The picture is stretched or squeezed by up to ${angleAndColumns(worstDeg, facts)} within a turn, in ${bent.length} of ${counted(judged.length, 'turn')}.${bySpeed ? ` The speed changes by up to ${formatShare(speedShare)} a turn, and the firmware's period lags behind it.` : ''}`,
    fix: bySpeed
      ? `Hold the speed to ${formatShare(tolerances.stretchDeg / 360)} a turn. Or follow it more closely: the last period rather than a smoothed one, its trend, or more magnets.`
      : `Mend any cause listed above. If the speed varies within a turn, measure the angle ${Math.min(scenario.display!.columns, Math.ceil((2 * worstDeg) / tolerances.stretchDeg))} or more times a turn, with more magnets or an encoder.`,
  };
}

function* skippedColumns(facts: Facts): Generator<Finding> {
  const { judged, scenario } = facts;
  const { columns } = scenario.display!;
  // One column can fall either side of the index.
  const short = judged.filter(({ skipped }) => skipped > 1);
  if (short.length === 0) return;
  const total = short.reduce((sum, { skipped }) => sum + skipped, 0);
  const worst = largest(short, ({ skipped }) => skipped);
  const fits = slowerOrCoarser(
    (1 - worst.skipped / columns) * (PS_PER_SECOND / worst.periodPs / facts.topRps),
    facts,
  );
  yield {
    kind: 'skipped-columns',
    severity: errorIf(total >= SKIPPED_ERROR_SHARE * columns * judged.length),
    ...when({ count: total, firstPs: short[0].startPs }),
    message: `Up to ${worst.skipped} of the ${columns} columns are never shown, in ${short.length} of ${counted(judged.length, 'turn')}.`,
    fix: `If sending is too slow, use ${fits}. If something holds the sender up, keep that under one column, ${formatTime(worst.periodPs / columns)}, or send from a more urgent task or another core.`,
  };
}

function* tornFrames({ buses, turns, scenario }: Facts): Generator<Finding> {
  if (buses.length === 0) return;
  const { tears, tearColumn, plan } = largest(buses, (bus) => bus.tears.count);
  if (tears.count < MOVING_FRAMES) return;
  yield {
    kind: 'seam',
    severity: errorIf(tears.count > TORN_ERROR_SHARE * turns.length),
    ...when(tears),
    bus: plan.spec.name,
    message: `A new frame starts in mid-turn ${tears.count} times, first at column ${tearColumn} of ${scenario.display!.columns}, so two frames meet in a seam.`,
    fix: 'Only mark the frame as ready when it is drawn, and swap buffers at column 0.',
  };
}

export function* placementFindings(facts: Facts): Generator<Finding> {
  yield* tornFrames(facts);
  if (facts.judged.length === 0 || !facts.scenario.display) return;
  const pathDeg = pathOf(facts.judged);
  const driftDeg = driftPerTurn(facts, pathDeg);
  if (driftDeg !== 0) yield drift(facts, driftDeg);
  yield* jitter(facts, pathDeg, driftDeg !== 0);
  yield* stretch(facts, driftDeg);
  yield* skippedColumns(facts);
}
