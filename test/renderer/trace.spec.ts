import { expect } from 'chai';
import fc from 'fast-check';
import { extremes } from '../../renderer/trace/extremes.js';
import { Trace } from '../../renderer/trace/trace.js';
import { responseHistogram } from '../../renderer/views/plots/series.js';
import { segmentLight } from '../../renderer/views/spinner/segment-light.js';
import { describe as detailAt } from '../../renderer/views/timeline/describe.js';
import { lanesOf } from '../../renderer/views/timeline/lanes.js';
import { spread } from '../../renderer/views/timeline/paint-story.js';
import { Strip } from '../../renderer/views/timeline/strip.js';
import { Runner } from '../../renderer/workers/runner.js';
import { SimulatedSource } from '../../renderer/workers/sources.js';
import { parseScenario } from '../../sim/scenario/load.js';

const US = 1e6;

/** `low` runs 0 to 30 and 50 to 120, so it misses its deadline at 100. `starved` never runs. */
const TWO_TASKS = `duration: 199 us
tasks:
  high: { every: 1 ms, offset: 30 us, work: 20 us, priority: 0 }
  low: { every: 80 us, work: 100 us, deadline: 100 us, priority: 1 }
  starved: { every: 150 us, work: 1 us, priority: 2 }`;

function traced(text, { focusPs = 0, maxWeight = undefined } = {}) {
  const scenario = parseScenario(text);
  const runner = new Runner(new SimulatedSource(scenario), maxWeight);
  const trace = new Trace();
  for (;;) {
    const progress = runner.advance(focusPs);
    trace.append(progress.chunk);
    trace.dropBefore(progress.kept.fromPs);
    if (progress.state === 'done') return { scenario, trace, ...progress };
  }
}

const rowsUs = (track, ...fields) =>
  Array.from({ length: track.length }, (_, row) => fields.map((field) => track.columns[field][row] / US));

describe('the trace', () => {
  it('tells running, preempted and pending time apart, and marks misses and lost releases', () => {
    const { trace } = traced(TWO_TASKS);
    const spans = (kind, task) => rowsUs(trace.track(kind, task), 'atPs', 'endPs');
    expect(spans('running', 'low')).to.eql([
      [0, 30],
      [50, 120],
      [120, 199],
    ]);
    expect(spans('preempted', 'low')).to.eql([[30, 50]]);
    expect(spans('pending', 'low')).to.eql([
      [80, 120],
      [160, 199],
    ]);
    expect(spans('miss', 'low')).to.eql([
      [100, 120],
      [180, 199],
    ]);
    expect(spans('pending', 'starved')).to.eql([[0, 199]]);
    expect(rowsUs(trace.track('lost', 'starved'), 'atPs')).to.eql([[150]]);
  });

  it('steps from event to event in both directions', () => {
    const { trace } = traced(TWO_TASKS);
    const walk = (fromUs, direction) => {
      const atPs = trace.nextEventPs(fromUs * US, direction);
      return atPs === undefined ? [] : [atPs / US, ...walk(atPs / US, direction)];
    };
    expect(walk(0, 1).slice(0, 6)).to.eql([30, 50, 80, 100, 120, 150]);
    expect(walk(120, -1)).to.eql([100, 80, 50, 30, 0]);
  });

  it('describes the job under the pointer', () => {
    const { scenario, trace } = traced(TWO_TASKS);
    const low = lanesOf({ scenario, trace, endPs: 199 * US }).find(({ name }) => name === 'low');
    expect(detailAt(low, 60 * US, US).rows).to.deep.include(['Response', '120 µs']);
    expect(detailAt(low, 40 * US, US).title).to.equal('low is preempted');
    expect(detailAt(low, 100.5 * US, US).rows).to.deep.include(['Late by', '20 µs']);
  });

  it('counts late jobs apart in the histogram', () => {
    const { middlesUs, onTime, late } = responseHistogram(traced(TWO_TASKS).trace, 'low', 0);
    expect(onTime.filter(Boolean)).to.eql([]);
    expect(middlesUs.filter((_, bar) => late[bar])).to.eql([120]);
  });

  it('keeps a bounded stretch round the cursor of a long run, and still reports on all of it', () => {
    const text = 'duration: 1 s\ntasks: { tick: { every: 10 us, work: 1 us } }';
    for (const focusPs of [0, 0.5e12, 1e12]) {
      const { trace, kept, report } = traced(text, { focusPs, maxWeight: 30_000 });
      const releases = trace.track('release', 'tick');
      expect(focusPs).to.be.within(kept.fromPs, kept.toPs);
      // A job is three events.
      expect(releases.length).to.be.within(7000, 12_000);
      expect(releases.length).to.be.closeTo((kept.toPs - kept.fromPs) / (10 * US), 2);
      expect(report.tasks.tick.completed).to.equal(100_000);
    }
  });

  it('finds the extremes of any rows', () => {
    const property = fc.property(
      fc.array(fc.integer(), { minLength: 1, maxLength: 300, size: 'max' }),
      fc.nat(),
      fc.nat(),
      (values, a, b) => {
        const track = new Trace().track('watch');
        values.forEach((value, row) => track.push(row, value));
        const [from, to] = [a % values.length, b % values.length].toSorted((x, y) => x - y);
        const part = values.slice(from, to + 1);
        expect(extremes(track, from, to)).to.eql({ low: Math.min(...part), high: Math.max(...part) });
      },
    );
    fc.assert(property, { seed: 1 });
  });
});

describe('drawing the timeline', () => {
  function drawn(draw, toPs) {
    const rects = [];
    const painter = {
      width: 900,
      height: 100,
      rect: (x, y, width, height, color) => rects.push({ x, width, height, color }),
    };
    draw(new Strip(painter, { fromPs: 0, toPs }, 0, 100));
    return rects;
  }

  it('draws a million jobs with a few shapes a pixel, each as high as the load', () => {
    const track = new Trace().track('pending');
    for (let job = 0; job < 1e6; job++) track.push(100 * job, 100 * job + 30, 30 * (job + 1));
    const rects = drawn((strip) => strip.spans(track, 0xffffffff, 0, 1), 1e8);
    expect(rects.length).to.be.below(900);
    const bars = rects.filter(({ color }) => color === 0xffffffff).slice(0, -1);
    expect([...new Set(bars.map(({ height }) => height))]).to.eql([30]);
    expect(bars.reduce((sum, { width }) => sum + width, 0)).to.be.closeTo(900, 3);
  });

  it('does not lose one odd value among a million', () => {
    const track = new Trace().track('watch');
    for (let row = 0; row < 1e6; row++) track.push(row, row === 500_123 ? 1000 : row % 2);
    const tall = drawn((strip) => strip.steps(track, 1e6, 0xffffffff, () => {}), 1e6).filter(
      ({ height }) => height > 50,
    );
    expect(tall.map(({ x }) => x)).to.satisfy(
      (xs) => xs.length > 0 && xs.every((x) => Math.abs(x - 450) < 2),
    );
  });

  it('moves a race’s labels apart, and keeps them on the canvas', () => {
    expect(spread([-20, 180, 180], [50, 50, 50], 200)).to.eql([0, 94, 150]);
  });
});

describe('the 7-segment view', () => {
  const trace = new Trace();
  const [rows, commons] = [trace.track('pin', 'rows'), trace.track('pin', 'commons')];
  // Unit 0 shows segment a for a quarter of the time, and unit 1 shows b and the dot for half of it.
  for (const [atPs, segments, units] of [
    [0, 0x01, 1],
    [25, 0x82, 0],
    [50, 0x82, 2],
  ]) {
    rows.push(atPs, segments);
    commons.push(atPs, units);
  }

  it('lights a segment for as long as its row and its common are both on', () => {
    expect(segmentLight(rows, commons, 2, 0, 100)).to.eql([
      [0.25, 0, 0, 0, 0, 0, 0, 0],
      [0, 0.5, 0, 0, 0, 0, 0, 0.5],
    ]);
  });

  it('shows one unit at an instant', () => {
    expect(segmentLight(rows, commons, 2, 60, 60)).to.eql([
      [0, 0, 0, 0, 0, 0, 0, 0],
      [0, 1, 0, 0, 0, 0, 0, 1],
    ]);
  });
});
