import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { fieldsOf } from '../../../../sim/exports/traces/records.js';
import {
  BUILD_MS,
  busOf,
  hallOn,
  hexOf,
  lineOf,
  loadCase,
  marksOf,
  programAt,
  run,
  SPINNING,
} from './support.js';

const runCase = (name, keys) => run(loadCase('esp32', 'esp32', name, keys));
const marks = (name) => marksOf(runCase(name));

/** Each comes no sooner than it is due, and at most `lateUs` after. */
function expectMarks(name, due, lateUs = 100) {
  const found = marks(name);
  expect(found.map(([what]) => what)).to.deep.equal(due.map(([what]) => what));
  due.forEach(([what, us], index) => expect(found[index][1], what).to.be.within(us, us + lateUs));
}

describe('a sketch on the ESP32', function () {
  this.timeout(BUILD_MS);

  for (const name of [
    'timer3',
    'timer2',
    'timer group',
    'moved alarm',
    'esp_timer',
    'rtos timer',
    'delay until',
  ])
    it(`ticks every 4 ms with ${name}`, () =>
      expectMarks(
        name,
        [4000, 8000, 12_000].map((us) => ['tick', us]),
      ));

  it('ticks once with an alarm that neither reloads nor is moved', () =>
    expectMarks('one alarm', [['tick', 4000]]));

  it('names lanes after the handlers, the tasks and the callbacks', () => {
    const lanes = (name) => Object.keys(runCase(name).report.tasks);
    expect(lanes('timer3')).to.have.members(['setup', 'loop', 'onTick']);
    expect(lanes('esp_timer')).to.include('onEspTimer');
    expect(lanes('priorities')).to.include.members(['low', 'high']);
  });

  it('gives a core to the more urgent task, and judges neither as late', () => {
    expectMarks('priorities', [
      ['high', 3000],
      ['low', 6000],
    ]);
    expect(runCase('priorities').report.findings).to.deep.equal([]);
  });

  it('has equally urgent tasks take turns at each tick', () => {
    for (const [name, us] of marks('equals')) expect(us, name).to.be.within(5000, 6200);
  });

  it('runs two tasks at once on two cores', () => {
    expect(marks('cores').map(([, us]) => Math.floor(us / 200))).to.deep.equal([15, 15]);
  });

  it('switches to a task that a handler wakes at once if it yields, and else at the next tick', () => {
    expectMarks('yield', [['woken', 300]]);
    expectMarks('no yield', [['woken', 1000]]);
  });

  it('blocks on a full queue and times out on an empty one', () => {
    const found = marks('queue');
    expect(found.filter(([what]) => what === 'got').map(([, item]) => item)).to.deep.equal([1, 2, 3]);
    expect(Object.fromEntries(found).sent).to.be.within(2000, 2100);
    expect(Object.fromEntries(found).empty).to.be.within(11_000, 11_100);
  });

  it('has the threads, locks and waits of C++ on FreeRTOS', () => {
    expectMarks('sleeps', [
      ['spun', 300],
      ['slept', 3000],
    ]);
    expect(marks('std::mutex')).to.deep.equal([['count', 400]]);
    expectMarks('condition', [
      ['timed out', 2000],
      ['ready', 4000],
    ]);
  });

  it("heeds only the edge in an interrupt's mode, as its core does", () => {
    expect(runCase('flagged edge', hallOn(27)).report.tasks.onTick.releases).to.be.above(0);
  });

  it('keeps messages whole, at four bytes more each', () => {
    expect(marks('messages').map(([, bytes]) => bytes)).to.deep.equal([5, 0, 3, 0, 5, 3, 0]);
  });

  it("lends a mutex's holder the priority of the task that waits", () =>
    expectMarks(
      'inherit',
      [
        ['urgent', 2000],
        ['middle', 5000],
      ],
      200,
    ));

  it('finds an update that the other core loses, by its field and lines, and none inside a critical section', () => {
    const source = readFileSync(programAt('esp32/esp32.ino'), 'utf8');
    const [unlocked, locked] = [runCase('unlocked'), runCase('locked')];
    const race = unlocked.report.findings.find(({ kind }) => kind === 'race');
    expect(marksOf(unlocked)[0][1]).to.be.below(4000);
    expect(race.variable).to.equal('tally.count');
    expect(race.steps.map(({ line }) => line)).to.include.members([
      lineOf(source, 'seen = tally'),
      lineOf(source, 'seen + 1'),
    ]);
    expect(marksOf(locked)).to.deep.equal([['count', 4000]]);
    expect(locked.of('hazard')).to.deep.equal([]);
  });

  it('tears a 64-bit read that a handler of the gpio driver cuts in two', () => {
    const keys = {
      ...SPINNING,
      duration: '10 ms',
      sensors: { marks: { type: 'encoder', lines: 997, pin: 27 } },
    };
    const torn = runCase('torn', keys)
      .of('hazard')
      .filter(({ pattern }) => pattern === 'torn-read');
    expect(torn[0]).to.include({ variable: 'magnet.seenUs', task: 'setup', intruder: 'Magnet::onEdge' });
  });

  it("sends spi_master's transactions in order, with chip select as the latch", () => {
    const { of } = runCase('spi_master', busOf({ driver: '74hc595', latchPin: 15 }, 8));
    expect(of('latch').map(hexOf)).to.deep.equal(['010203', '040506', '010203']);
    for (const { startPs, atPs } of of('transfer')) expect(atPs - startPs).to.equal(24e6);
  });

  it('asks which bus is meant where the sketch drives two', () => {
    expect(() => runCase('two buses', busOf({ driver: 'apa102' }, 8))).to.throw(
      /more than one bus.*"dataPin: GPIO23, clockPin: GPIO18" or "dataPin: GPIO4, clockPin: GPIO5"/,
    );
  });

  it('waits for the UART once its 128 bytes are full', () => {
    const [[, us]] = marksOf(runCase('printing', { duration: '80 ms' }));
    expect(us).to.be.closeTo(((358 - 128) * 1e7) / 115_200, 100);
  });

  it('restarts when it asks to', () => {
    const { of, report } = runCase('restart', hallOn(27));
    const [restart] = of('restart');
    expect(of('start').find(({ atPs }) => atPs > restart.atPs)).to.include({
      task: 'setup',
      atPs: restart.atPs + 10e9,
    });
    expect(restart.reason).to.equal('request');
    expect(report.findings.find(({ kind }) => kind === 'restart').message).to.include('asks for that itself');
  });

  it("gives each job its core, a handler's too, in the file of events", () => {
    const coresOf = (name) =>
      Object.fromEntries(
        runCase(name)
          .of('start')
          .map(fieldsOf)
          .map(({ task, core }) => [task, core]),
      );
    expect(Object.values(coresOf('timer3'))).to.eql([1, 1, 1]);
    expect(new Set(Object.values(coresOf('cores')))).to.eql(new Set([0, 1]));
  });

  it('has the containers of C++17', () =>
    expect(marks('containers')).to.deep.equal([['sum', 3 + 3 + 10 + 18]]));

  it('says that its cycles are estimates', () => {
    expect(
      runCase('containers')
        .report.notes.map(({ message }) => message)
        .join(),
    ).to.match(/esp32 is an estimate/);
  });
});
