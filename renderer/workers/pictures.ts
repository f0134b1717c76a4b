// The pictures of one run, at any time that its recorder holds.
import { Reporter } from '../../sim/analysis/report.js';
import { planBuses } from '../../sim/display/bus-plan.js';
import { TAU, wrapped } from '../../sim/display/geometry.js';
import {
  BINS,
  compareLight,
  drawLight,
  intendedLight,
  seenLight,
  sheetPng,
  PictureRecorder,
  type Light,
} from '../../sim/display/picture/index.js';
import { displayOf, layOut } from '../../sim/display/picture/light.js';
import { EYE_REACH_PS, indexAt } from '../../sim/display/picture/recorder.js';
import { decodeColumn } from '../../sim/display/wire.js';
import type { Bitmap } from '../../sim/formats/images/bitmap.js';
import { PS_PER_MS, usToPs, type Picoseconds } from '../../sim/kernel/time.js';
import type { ArmSpec, Scenario } from '../../sim/scenario/scenario.js';
import { Simulation } from '../../sim/simulation.js';
import type { Exposure, Picture, PictureQuery } from '../engine/protocol.js';

/** The trail behind an arm fades to this, in linear light. */
const TRAIL_END = 0.004;
const THUMBNAIL_RUN_PS = 450 * PS_PER_MS;
const AFTER_ERROR_PS = 70 * PS_PER_MS;
/** More than an eye merges at any likely speed. */
const EYE_TURNS = 8;
const LIT_LED = 3;
const DARK_LED = 0.22;

/** What an eye sees just after the first error, or else soon after the scenario has settled. */
export function thumbnail(scenario: Scenario, size: number): Bitmap {
  displayOf(scenario);
  const simulation = new Simulation(scenario);
  const recorder = new PictureRecorder(simulation.streams);
  const reporter = new Reporter(scenario, simulation.streams);
  simulation.runUntil(scenario.settlePs + THUMBNAIL_RUN_PS);
  const error = reporter
    .report()
    .findings.find(({ severity, firstAtUs }) => severity === 'error' && firstAtUs > 0);
  const atPs = recorder.lastTurnEndPs(
    Math.min(recorder.endPs, usToPs(error?.firstAtUs ?? Infinity) + AFTER_ERROR_PS),
  );
  return drawLight(seenLight(scenario, recorder, { atPs }), { size });
}

export class Pictures {
  private lastSeen: { key: string; light: Light } | undefined;
  private lastIntended: { key: string; light: Light } | undefined;

  constructor(
    private readonly scenario: Scenario,
    private readonly recorder: PictureRecorder,
  ) {}

  draw({ subject, exposure, atPs, view }: PictureQuery): Picture {
    if (subject === 'intended') return { bitmap: drawLight(this.intended(atPs, exposure), view) };
    const seen = this.seen(atPs, exposure);
    if (subject === 'seen')
      return { bitmap: drawLight(exposure === 'arm' ? this.withArms(seen, atPs) : seen, view) };
    const { difference, likeness } = compareLight(seen, this.intended(atPs, exposure));
    return { bitmap: drawLight(difference, view), likeness };
  }

  /** The intended picture beside the seen one. */
  png(atPs: Picoseconds, exposure: Exposure): Uint8Array {
    const panels = [
      { light: this.intended(atPs, exposure), label: 'intended' },
      { light: this.seen(atPs, exposure), label: 'seen' },
    ];
    return sheetPng(panels);
  }

  private shutterPs(atPs: Picoseconds, exposure: Exposure): Picoseconds | undefined {
    const { recorder } = this;
    if (exposure === 'eye') return undefined;
    return (
      atPs - recorder.timeOfAngle(recorder.angleTurnsAt(atPs) - 1, Math.max(0, atPs - EYE_REACH_PS), atPs)
    );
  }

  private seen(atPs: Picoseconds, exposure: Exposure): Light {
    const { scenario, recorder } = this;
    const key = `${atPs} ${exposure === 'eye'}`;
    if (this.lastSeen?.key !== key) {
      const shutterPs = this.shutterPs(atPs, exposure);
      this.lastSeen = { key, light: seenLight(scenario, recorder, { atPs, shutterPs }) };
    }
    return this.lastSeen.light;
  }

  /** It changes only with the frames that are being sent. */
  private intended(atPs: Picoseconds, exposure: Exposure): Light {
    const { scenario, recorder } = this;
    const frames = scenario.buses.map(({ name }) => {
      const changes = recorder.changesOn(name);
      const last = indexAt(changes, atPs);
      const turn = changes.slice(
        Math.max(0, last - (exposure === 'eye' ? EYE_TURNS : 1) * scenario.display!.columns),
        last + 1,
      );
      return [...new Set(turn.flatMap((change) => (change.type === 'latch' ? change.frame : [])))];
    });
    const key = String(frames);
    if (this.lastIntended?.key !== key)
      this.lastIntended = {
        key,
        light: intendedLight(scenario, recorder, atPs, this.shutterPs(atPs, exposure)),
      };
    return this.lastIntended.light;
  }

  /** Each arm's R, G, B for each LED. */
  private levelsAt(atPs: Picoseconds): Map<ArmSpec, Float32Array> {
    const levels = new Map<ArmSpec, Float32Array>();
    for (const plan of planBuses(this.scenario)) {
      const changes = this.recorder.changesOn(plan.spec.name);
      const change = changes[indexAt(changes, atPs)];
      const chain =
        change?.type === 'latch' ? decodeColumn(plan, change.data) : new Float32Array(3 * plan.leds);
      let first = 0;
      for (const arm of plan.arms) levels.set(arm, chain.subarray(first, (first += 3 * arm.leds)));
    }
    return levels;
  }

  /** Fades each ring behind its LEDs, and adds the LEDs as dots. As light, they follow any camera. */
  private withArms(seen: Light, atPs: Picoseconds): Light {
    const { lamps } = layOut(displayOf(this.scenario), 'mounted');
    const levels = this.levelsAt(atPs);
    const sense = this.scenario.rotor?.direction === 'ccw' ? -1 : 1;
    const angleTurns = this.recorder.angleTurnsAt(atPs);
    const fade = Float32Array.from({ length: BINS }, (_, behind) => TRAIL_END ** ((behind / BINS) ** 2));
    const rings = seen.rings.map((ring, index) => {
      const bins = lamps[index].map(
        ({ aheadTurns }) => Math.floor(BINS * wrapped(sense * (angleTurns + aheadTurns))) % BINS,
      );
      const light = new Float32Array(ring.light.length);
      for (let bin = 0; bin < BINS; bin++) {
        let behind = BINS - 1;
        for (const lampBin of bins) behind = Math.min(behind, (sense * (lampBin - bin) + BINS) % BINS);
        for (let at = 3 * bin; at < 3 * bin + 3; at++) light[at] = ring.light[at] * fade[behind];
      }
      // A dot is as long as the ring is wide, and as bright at any radius.
      const dotBins = (BINS * Math.max(ring.widthMm, seen.radiusMm / 80)) / (TAU * seen.radiusMm);
      lamps[index].forEach(({ arm, led }, lamp) => {
        for (let color = 0; color < 3; color++) {
          light[3 * bins[lamp] + color] += dotBins * (DARK_LED + LIT_LED * levels.get(arm)![3 * led + color]);
        }
      });
      return { ...ring, light };
    });
    return { ...seen, rings };
  }
}
