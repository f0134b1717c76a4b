import type { Picoseconds } from '../../kernel/time.js';
import type { ArmSpec, Scenario } from '../../scenario/scenario.js';
import { planBuses } from '../bus-plan.js';
import { FrameStore } from '../frames.js';
import { columnsAhead, wrapped } from '../geometry.js';
import { decodeColumn } from '../wire.js';
import { ArcSum, displayOf, layOut, type Light } from './light.js';
import { indexAt, type Change, type PictureRecorder } from './recorder.js';

/** The changes on a bus in the turn that ends at a time, and the one before them. */
function lastTurn(recorder: PictureRecorder, bus: string, atPs: Picoseconds): Change[] {
  const changes = recorder.changesOn(bus);
  const fromPs = recorder.timeOfAngle(
    recorder.angleTurnsAt(atPs) - 1,
    Math.min(recorder.startPs, atPs),
    atPs,
  );
  return changes.slice(Math.max(0, indexAt(changes, fromPs)), indexAt(changes, atPs) + 1);
}

/**
 * The picture with every column in its place, on true boards and without PWM. With a recorder it is
 * the frame that filled most of the last turn; without one, the first frame.
 */
export function intendedLight(
  scenario: Scenario,
  recorder?: PictureRecorder,
  atPs: Picoseconds = recorder?.endPs ?? 0,
): Light {
  const display = displayOf(scenario);
  const { columns, direction } = display;
  const plans = planBuses(scenario);
  const latches = plans
    .flatMap(({ spec }) => (recorder ? lastTurn(recorder, spec.name, atPs) : []))
    .filter((change) => change.type === 'latch');
  const votes = new Map<number, number>();
  for (const { frame } of latches) votes.set(frame, (votes.get(frame) ?? 0) + 1);
  const [id] = [...votes].toSorted((a, b) => b[1] - a[1])[0] ?? [];
  const store = new FrameStore(scenario);
  const frame = id === undefined ? store.current(0, 0) : store.frameWithId(id);

  const places = new Map<ArmSpec, { table: Float32Array[]; firstLed: number }>();
  for (const plan of plans) {
    // Columns that were really sent carry the colours that the firmware chose.
    const sent = new Map(
      latches
        .filter((latch) => latch.bus === plan.spec.name && latch.frame === id)
        .map((latch) => [latch.column, latch]),
    );
    const table = Array.from({ length: columns }, (_, column) =>
      decodeColumn(plan, sent.get(column)?.data ?? frame.bytes(plan.spec.name, column)),
    );
    let firstLed = 0;
    for (const arm of plan.arms) {
      places.set(arm, { table, firstLed });
      firstLed += arm.leds;
    }
  }

  const { light, lamps } = layOut(display, 'designed');
  const sum = new ArcSum();
  light.rings.forEach((ring, index) => {
    for (const { arm, led } of lamps[index]) {
      const { table, firstLed } = places.get(arm)!;
      const ahead = columnsAhead(arm, columns);
      for (let column = 0; column < columns; column++) {
        const place = wrapped(column + ahead, columns);
        for (let color = 0; color < 3; color++) {
          const level = table[column][3 * (firstLed + led) + color];
          if (level > 0) sum.add(color, place / columns, (place + 1) / columns, level);
        }
      }
    }
    sum.pour(ring, direction, 1 / lamps[index].length);
  });
  return light;
}
