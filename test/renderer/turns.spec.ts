import { expect } from 'chai';
import { openScenario } from '../../app/node/open-scenario.js';
import { Trace } from '../../renderer/trace/trace.js';
import { lanesOf } from '../../renderer/views/timeline/lanes.js';
import { paintTurns } from '../../renderer/views/timeline/paint-turns.js';
import { Strip } from '../../renderer/views/timeline/strip.js';
import { Runner } from '../../renderer/workers/runner.js';
import { SimulatedSource } from '../../renderer/workers/sources.js';

const US = 1e6;
/** The timeline's width at 1280 × 720, and a letter's. */
const [WIDTH_PX, LETTER_PX] = [648, 7];
const COLORS = { text: 1, dim: 2, fails: 3, panel: 4 };

function turnsOf(name) {
  const scenario = openScenario(name);
  const runner = new Runner(new SimulatedSource(scenario));
  const trace = new Trace();
  for (;;) {
    const { chunk, report, nowPs } = runner.advance(0);
    trace.append(chunk);
    if (report) return { lane: lanesOf({ scenario, trace, report, endPs: nowPs })[0], report };
  }
}

function labelsOf(lane, span) {
  const labels = [];
  const textWidth = (text) => LETTER_PX * text.length;
  const text = (words, x, _y, color) =>
    labels.push({ words, left: x - textWidth(words) / 2, right: x + textWidth(words) / 2, color });
  const strip = new Strip({ width: WIDTH_PX, height: 26, rect() {}, text, textWidth }, span, 0, 26);
  paintTurns(strip, lane, COLORS);
  const over = ({ startUs, periodUs }) => {
    const x = strip.x(US * (startUs + periodUs / 2));
    return labels.find(({ left, right }) => left - 2 <= x && x <= right + 2);
  };
  return { labels: labels.toSorted((a, b) => a.left - b.left), over };
}

describe('the labels of turns', () => {
  it('give each of stale-time’s jumps its size, where a turn is narrower than the label', () => {
    const { lane, report } = turnsOf('stale-time');
    const { over } = labelsOf(lane, { fromPs: 0, toPs: lane.endPs });
    const jumps = report.revolutions.filter(({ stepDeg }) => Math.abs(stepDeg) > 90);
    expect(jumps).to.have.length.above(5);
    for (const turn of jumps) expect(over(turn)?.words).to.equal(`${Math.round(Math.abs(turn.stepDeg))}°`);
  });

  it('name the error of a turn that is warped in its place', () => {
    const { lane, report } = turnsOf('extra-edges');
    const warped = report.revolutions.filter(({ errors }) => errors?.includes('warp'));
    expect(warped).to.have.length(report.findings.find(({ kind }) => kind === 'warp').count);
    const still = warped.findLast(({ stepDeg = 0 }) => Math.abs(stepDeg) < 1);
    const span = {
      fromPs: US * (still.startUs - still.periodUs),
      toPs: US * (still.startUs + still.periodUs),
    };
    expect(labelsOf(lane, span).over(still).words).to.match(/°, warp$/);
  });

  const WORST = {
    'stale-time': /16[67]/,
    'extra-edges': /6[56]/,
    'off-by-one': /3\.[56]°/,
    // 2000 ppm of a turn.
    'no-index': /0\.72°/,
    'slow-sender': /137( of |\/)180/,
  };
  for (const [name, figure] of Object.entries(WORST))
    it(`show the worst turn of ${name} at any zoom, and never touch or leave the lane`, () => {
      const { lane, report } = turnsOf(name);
      const severity = ({ startUs }) => lane.notes.at(Math.round(US * startUs))?.severity ?? 0;
      const worst = Math.max(...report.revolutions.map(severity));
      const worstTurns = report.revolutions.filter((turn) => severity(turn) === worst);
      const middlePs = US * (worstTurns[0].startUs + worstTurns[0].periodUs / 2);
      for (let reachPs = 1e6; reachPs < 5e12; reachPs *= 1.5) {
        const { labels } = labelsOf(lane, { fromPs: middlePs - reachPs, toPs: middlePs + reachPs });
        const loud = labels.filter(({ color }) => color === COLORS.text).map(({ words }) => words);
        expect(loud.join(), `within ${reachPs} ps`).to.match(figure);
        const edges = [0, ...labels.flatMap(({ left, right }) => [left, right]), WIDTH_PX];
        expect(edges).to.eql(edges.toSorted((a, b) => a - b));
      }
    });
});
