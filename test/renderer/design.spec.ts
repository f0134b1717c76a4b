import { expect } from 'chai';
import { startingDesign } from '../../app/host/new-designs.js';
import { assumptionsIn, confirmed } from '../../renderer/edit/assumptions.js';
import { constantsIn } from '../../renderer/edit/constants.js';
import {
  withArmCount,
  withDirection,
  withDriver,
  withRealSpeed,
  withSensorPin,
  withShape,
} from '../../renderer/edit/design.js';
import { History } from '../../renderer/edit/history.js';
import { withOverrides } from '../../renderer/edit/overrides.js';
import { simulate } from '../../sim/analysis/simulate.js';
import { layoutOf } from '../../sim/display/layout.js';
import { DRIVER_NAMES } from '../../sim/parts/drivers.js';
import { Simulation } from '../../sim/run/simulation.js';
import { parseScenario } from '../../sim/scenario/load.js';
import { parseScenarioText } from '../../sim/scenario/parse.js';

const dataOf = (text) => parseScenarioText(text, 'a.yaml').data;
const after = (text, choice, ...args) => withOverrides(text, dataOf(text), choice(dataOf(text), ...args));
const comments = (text) => text.match(/^#.*/gm);

describe('choices in the design panel', () => {
  let start;
  before(async function () {
    this.timeout(60_000);
    start = await startingDesign();
  });

  it('go from any LED type to any other, and leave a design that runs, with its comments', function () {
    this.timeout(120_000);
    for (const first of DRIVER_NAMES)
      for (const second of ['apa102', 'ws2812b', 'tlc5947', 'pins']) {
        const text = after(after(start, withDriver, 'spi', first), withDriver, 'spi', second);
        expect(() => new Simulation(parseScenario(text)), `${first} to ${second}`).not.to.throw();
        expect(comments(text)).to.eql(comments(start));
      }
  });

  it('go from any shape to any other', () => {
    const shapes = { radial: 'disc', diameter: 'disc', upright: 'cylinder', arc: 'globe' };
    for (const first of Object.keys(shapes))
      for (const [second, swept] of Object.entries(shapes)) {
        const { display } = parseScenario(after(after(start, withShape, first), withShape, second));
        expect(layoutOf(display).shape, `${first} to ${second}`).to.equal(swept);
      }
  });

  it('leave a picture that is not mirrored, in any shape and either way round', function () {
    this.timeout(60_000);
    const verdictOf = (text) =>
      simulate(parseScenario(text, { duration: '400 ms' }), { quick: true }).verdict;
    for (const shape of ['radial', 'diameter', 'upright', 'arc']) {
      const text = after(start, withShape, shape);
      expect([text, after(text, withDirection, 'ccw')].map(verdictOf), shape).to.eql(['holds', 'holds']);
    }
  });

  it('lengthen a run of real firmware that a lower speed would leave too few turns', () => {
    const run = { settlePs: 200e9, durationPs: 700e9 };
    expect(withRealSpeed(run, 1500)).to.eql({ 'rotor.speed': '1500 rpm' });
    // A turn takes 200 ms: four to settle, and eight to judge.
    expect(withRealSpeed(run, 300)).to.include({ settle: '800 ms', duration: '2400 ms' });
  });

  it('offer a sketch’s amounts as constants, and not its pins or variables', () => {
    const code = `#define LED_PIN 4\n#define COLUMNS (120)\nconst int enable = 5;\nconstexpr float GAIN = 1.5f; // 2
int count = 3;\nvoid setup() { pinMode(enable, OUTPUT); }`;
    expect(constantsIn(code)).to.eql({ COLUMNS: 120, GAIN: 1.5 });
  });

  it('space arms evenly, and those through the hub over half a turn', () => {
    const angles = (text) => parseScenario(text).display.arms.map(({ angleDeg }) => angleDeg);
    expect(angles(after(start, withArmCount, 3))).to.eql([0, 120, 240]);
    expect(angles(after(after(start, withShape, 'diameter'), withArmCount, 2))).to.eql([0, 90]);
  });

  it('confirm one assumption, and leave the others and the user’s own comments', () => {
    const text = '# mine\n# To confirm: Fast,\n# very.\nrotor: {}\n\n# To confirm: D2.\nsensors: {}\n';
    expect(Object.fromEntries(assumptionsIn(text))).to.eql({ rotor: 'Fast, very.', sensors: 'D2.' });
    expect(confirmed(text, ['rotor'])).to.equal('# mine\nrotor: {}\n\n# To confirm: D2.\nsensors: {}\n');
  });
});

describe('the undo history', () => {
  function editing(now) {
    const history = new History();
    const file = { text: { peek: () => now }, put: (text) => (now = text) };
    const edit = (text, ...rest) => {
      const step = history.record(file, text, ...rest);
      file.put(text);
      return step;
    };
    return { history, edit, text: file.text.peek };
  }

  it('joins a run of typing, but not across a pause or another kind of edit', () => {
    const { history, edit, text } = editing('');
    [
      ['a', 'typed', 0],
      ['ab', 'typed', 100],
      ['abc', 'typed', 5000],
      ['abc1', 'slider', 5100],
    ].forEach((each) => edit(...each));
    expect([1, 2, 3].map(() => history.undo() && text())).to.eql(['abc', 'ab', '']);
  });

  it('takes one step back under later edits on both sides, and refuses where they overlap it', () => {
    const { history, edit, text } = editing('one two three');
    const step = edit('one 2 three');
    edit('zero one 2 three');
    edit('zero one 2 three four');
    history.takeBack(step);
    expect(text()).to.equal('zero one two three four');

    const other = edit('zero one 22 three four');
    edit('zero one 2x2 three four');
    expect(() => history.takeBack(other)).to.throw(/edited since/);
    expect(text()).to.equal('zero one 2x2 three four');
  });
});

describe('the sensor of a capture', () => {
  it('gets its entry when its channel is named, and loses it again', () => {
    const data = { firmware: { capture: 'a.vcd' } };
    const named = withSensorPin(data, 'hall', 'D3');
    expect(named).to.eql({ sensors: { hall: { type: 'hall', pin: 'D3' } } });
    expect(withSensorPin({ ...data, ...named }, 'hall', '')).to.eql({ sensors: null });
  });
});
