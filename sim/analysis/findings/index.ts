import type { Facts } from '../facts.js';
import { FINDING_KINDS, type Finding } from '../report-types.js';
import { driverFindings } from './drivers.js';
import { geometryFindings } from './geometry.js';
import { hardwareFindings } from './hardware.js';
import { hazardFindings } from './hazards.js';
import { placementFindings } from './placement.js';
import { pulseFindings } from './pulses.js';
import { schedulingFindings } from './scheduling.js';
import { stallFindings } from './stall.js';

const FINDERS = [
  hardwareFindings,
  pulseFindings,
  hazardFindings,
  schedulingFindings,
  driverFindings,
  stallFindings,
  placementFindings,
  geometryFindings,
];

/** Every finding, causes before their symptoms. */
export function findingsOf(facts: Facts): Finding[] {
  const rank = ({ kind }: Finding): number => FINDING_KINDS.indexOf(kind);
  return FINDERS.flatMap((find) => [...find(facts)]).toSorted(
    (a, b) => rank(a) - rank(b) || a.firstAtUs - b.firstAtUs,
  );
}
