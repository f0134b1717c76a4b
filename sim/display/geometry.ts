import type { ArmSpec, DisplaySpec } from '../scenario/scenario.js';

export const TAU = 2 * Math.PI;

/** Into [0, period). */
export const wrapped = (value: number, period = 1): number => value - period * Math.floor(value / period);

/** The space that the arms sweep, as designed. */
export interface Sweep {
  /** To the outer edge of the outermost ring, and to the inner edge of the innermost. */
  readonly radiusMm: number;
  readonly holeMm: number;
  /** The layers, from the lowest. */
  readonly heightsMm: readonly number[];
  /** Many layers with an LED or two in each: a surface, not a volume. */
  readonly isGlobe: boolean;
  /** For each arm, the width of an LED's ring: its pitch, or less where another arm's rings lie between. */
  readonly ringWidthsMm: readonly number[];
}

export const ledRadiusMm = (arm: ArmSpec, led: number): number => arm.innerRadiusMm + led * arm.pitchMm;

/** How many columns ahead of the rotor an arm is mounted. */
export const columnsAhead = (arm: ArmSpec, columns: number): number =>
  Math.round((arm.angleDeg * columns) / 360);

function ringWidthMm(arm: ArmSpec, arms: readonly ArmSpec[]): number {
  const outerMm = (each: ArmSpec): number => ledRadiusMm(each, each.leds - 1);
  const beside = arms.filter(
    (other) =>
      other.heightMm === arm.heightMm &&
      other.pitchMm === arm.pitchMm &&
      other.innerRadiusMm <= outerMm(arm) &&
      outerMm(other) >= arm.innerRadiusMm,
  );
  // Rings within a sixteenth of a pitch of each other count as one.
  const phases = new Set(
    beside.map((other) =>
      wrapped(Math.round((8 * (other.innerRadiusMm - arm.innerRadiusMm)) / arm.pitchMm), 8),
    ),
  );
  return arm.pitchMm / phases.size;
}

export function sweepOf({ arms }: Pick<DisplaySpec, 'arms'>): Sweep {
  const ringWidthsMm = arms.map((arm) => ringWidthMm(arm, arms));
  const heightsMm = [...new Set(arms.map(({ heightMm }) => heightMm))].toSorted((a, b) => a - b);
  return {
    radiusMm: Math.max(...arms.map((arm, index) => ledRadiusMm(arm, arm.leds - 1) + ringWidthsMm[index] / 2)),
    holeMm: Math.min(...arms.map((arm, index) => arm.innerRadiusMm - ringWidthsMm[index] / 2)),
    heightsMm,
    isGlobe: heightsMm.length > 2 && arms.every(({ leds }) => leds <= 2),
    ringWidthsMm,
  };
}
