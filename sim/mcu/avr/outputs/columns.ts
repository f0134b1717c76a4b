import type { BusPlan } from '../../../display/bus-plan.js';
import { FrameStore, type Frame } from '../../../display/frames.js';
import { encodeColumn } from '../../../display/wire.js';
import type { Scenario } from '../../../scenario/scenario.js';

const AMBIGUOUS = -1;

/** The first frame of each of the scenario's contents. */
export function firstFrames(scenario: Scenario): Frame[] {
  const store = new FrameStore(scenario);
  const frames = [store.current(0, 0)];
  scenario.display?.contents.forEach((_, index) => {
    store.select(index);
    frames.push(store.current(0, 0));
  });
  return frames.filter(({ id }, index) => frames.findIndex((frame) => frame.id === id) === index);
}

/** Tells which column of the scenario's content some bytes are. */
export class ColumnMatcher {
  /** The picture that matched last. */
  frame: Frame;
  private readonly indexes = new Map<Frame, Map<string, number>>();
  private readonly darkKey: string;
  /** Matches less misses. A picture of the firmware's own hits a column now and then by chance. */
  private trust = 0;

  constructor(
    private readonly plan: BusPlan,
    private readonly frames: readonly Frame[],
    private readonly columns: number,
  ) {
    this.frame = frames[0];
    this.darkKey = this.keyOf(encodeColumn(plan, new Float32Array(3 * plan.leds)));
  }

  /** Null unless exactly one column has these bytes. Dark never counts, as firmware also sends it to clear the LEDs. */
  match(data: Uint8Array): number | null {
    const key = this.keyOf(data);
    if (key === this.darkKey) return null;
    const frame = this.indexOf(this.frame).has(key)
      ? this.frame
      : this.frames.find((other) => this.indexOf(other).has(key));
    this.trust = Math.max(-this.columns, Math.min(this.columns, this.trust + (frame ? 1 : -1)));
    if (!frame || this.trust <= 0) return null;
    this.frame = frame;
    const column = this.indexOf(frame).get(key)!;
    return column === AMBIGUOUS ? null : column;
  }

  /** An APA102's framing and global brightness are the firmware's own affair. */
  private keyOf(data: Uint8Array): string {
    const { driver, leds } = this.plan;
    if (driver.layout.family !== 'apa102') return data.join();
    return data.filter((_, at) => at >= 4 && at < 4 + 4 * leds && at % 4 !== 0).join();
  }

  private indexOf(frame: Frame): Map<string, number> {
    let index = this.indexes.get(frame);
    if (index) return index;
    index = new Map();
    for (let column = 0; column < this.columns; column++) {
      const key = this.keyOf(frame.bytes(this.plan.spec.name, column));
      index.set(key, index.has(key) ? AMBIGUOUS : column);
    }
    this.indexes.set(frame, index);
    return index;
  }
}
