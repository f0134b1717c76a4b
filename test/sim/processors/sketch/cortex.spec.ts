import { expect } from 'chai';
import { createRun } from '../../../../app/library.js';
import {
  BUILD_MS,
  busOf,
  gapsOf,
  hallOn,
  hexOf,
  load,
  loadCase,
  marksOf,
  programAt,
  run,
  timesUs,
} from './support.js';

const near = (values, wanted, tolerance) => {
  expect(values).to.have.length(wanted.length);
  wanted.forEach((value, index) => expect(values[index], `value ${index}`).to.be.closeTo(value, tolerance));
};
const jobs = ({ of }, type, name) => of(type).filter(({ task }) => task === name);

describe('a sketch on the RP2040', function () {
  this.timeout(BUILD_MS);
  const runCase = (name, keys) => run(loadCase('pico', 'rp2040', name, keys));
  const values = (name) => marksOf(runCase(name)).map(([, value]) => value);

  it("times a repeating timer from its callback's start or from its end, by the sign", () => {
    near(values('from start'), [2000, 4000, 6000], 20);
    near(values('from end'), [2000, 4520, 7040], 30);
  });

  it('rings an alarm once, unless it is cancelled', () => near(values('alarms'), [3000], 20));

  it('tells a gpio callback the pin and the edge', () => {
    expect(marksOf(runCase('edges', hallOn('GP3')))).to.deep.equal([
      ['fall', 3],
      ['rise', 3],
    ]);
  });

  it('passes words between the cores through eight places', () => near(values('fifo'), [5010, 155], 20));

  it('sends by DMA while the CPU goes on, and interrupts once the last byte is in the FIFO', () => {
    const result = runCase('dma', busOf({ driver: '74hc595', latchPin: 9 }, 288));
    // 125 MHz / 126, and a byte takes 9.5 clocks.
    const byteUs = (9.5 * 126) / 125;
    near(
      marksOf(result).map(([, us]) => us),
      [0, 100 * byteUs],
      16,
    );
    expect(result.of('latch').map(hexOf)).to.deep.equal([
      Buffer.from([...Array(108).keys()]).toString('hex'),
    ]);
  });
});

describe('a sketch on the Teensy', function () {
  this.timeout(BUILD_MS);
  const runCase = (name, keys) => run(loadCase('teensy', 'teensy31', name, { duration: '7 ms', ...keys }));

  it('lets a handler cut in only where it outranks the other', () => {
    expect(runCase('outranks').report.tasks.onFast.responseUs.max).to.be.below(1);
    // It is due 100 µs into 300 µs.
    expect(runCase('equal').report.tasks.onFast.responseUs.max).to.be.closeTo(200, 3);
  });

  it('keeps one tick while interrupts are off, and loses the others', () => {
    expect(runCase('masked').report.tasks.onFast.lost).to.equal(2);
  });

  it('has an IntervalTimer finish its period before it takes a new one', () =>
    near(
      gapsOf(timesUs(jobs(runCase('update', { duration: '7.5 ms' }), 'release', 'onFast'))),
      [1000, 2000, 2000],
      0.01,
    ));

  it('runs a level-triggered handler for as long as the level lasts', () => {
    // 5° at 1800 rpm is 463 µs.
    const result = runCase('level', { ...hallOn(2), duration: '40 ms' });
    expect(jobs(result, 'start', 'onLevel')).to.have.length(5);
    expect(result.of('retrigger')).to.have.length(4);
  });

  it('ends a wait on a flag, on micros() and on millis() on time, though it skips the rounds', () =>
    near(runCase('polls', { duration: '40 ms' }).lines.map(Number), [7001, 9001, 30_000], 2));

  it('reads pins, a voltage, the EEPROM and a clock on the I²C bus', () => {
    const keys = {
      inputs: { 4: 'high', A0: '0.825 V' },
      devices: { rtc: { type: 'ds3231', time: '10:09:35' } },
    };
    expect(runCase('inputs', keys).lines).to.deep.equal([`1 1 256 255 ${1234 % 256}`, '9', '10', '2']);
  });

  it('finds the pins of a bus that is moved with digitalWrite, and loses none of its first bits', () => {
    const { of, report } = runCase(
      'by hand',
      busOf({ driver: '74hc595', latchPin: 8 }, 16, { color: 'red' }),
    );
    expect(of('latch').map(hexOf)).to.deep.equal(['ff5a', '8001']);
    expect(report.notes.map(({ message }) => message).join()).to.include('dataPin D7, clockPin D6');
  });

  it("builds a library's way to a port, and refuses it at the line that takes it", () => {
    expect(() => runCase('port')).to.throw(/teensy\.ino:\d+.* reaches the register/);
  });

  it("drives the motor with analogWrite's duty", () => {
    const motor = {
      voltage: '12 V',
      resistance: '2 ohm',
      inductance: '1 mH',
      torqueConstant: '20 mNm/A',
      inertia: '30 g*cm^2',
      pin: 9,
    };
    expect(runCase('motor', { rotor: { motor } }).of('motion').at(-1).duty).to.be.closeTo(0.2, 1e-9);
  });

  it('gives the same events however the run is cut up', () => {
    const scenario = loadCase('teensy', 'teensy31', 'outranks', { duration: '7 ms' });
    const [whole, cut, simulation] = [run(scenario).events, [], createRun(scenario)];
    simulation.streams.event$.subscribe((event) => cut.push(event));
    for (let atPs = 0; atPs < 8e9; atPs += 37e6) simulation.runUntil(atPs);
    expect(cut).to.deep.equal(whole);
  });
});

describe('a sketch on the STM32', function () {
  this.timeout(BUILD_MS);

  it('has a HardwareTimer take a new period at its next update', () => {
    const result = run(
      load({ chip: 'stm32f103', firmware: { sketch: programAt('stm32') }, pins: { PC13: {} } }),
    );
    near(gapsOf(timesUs(jobs(result, 'release', 'onUpdate'))), [1000, 1000, 2000, 2000], 0.1);
    expect(
      result
        .of('pin')
        .map(({ value }) => value)
        .slice(-5),
    ).to.deep.equal([1, 0, 1, 0, 1]);
  });

  it("gives a HardwareTimer's channels their own interrupts, and captures an edge's count whatever delays its handler", () => {
    const result = run(
      load({
        chip: 'stm32f103',
        duration: '150 ms',
        firmware: { sketch: programAt('stm32-channels') },
        ...hallOn('PA1'),
      }),
    );
    const [updates, matches] = ['onUpdate', 'onMatch'].map((name) => timesUs(jobs(result, 'release', name)));
    near(gapsOf(updates.slice(0, 5)), [1000, 1000, 2000, 2000], 0.1);
    near(
      updates.slice(0, 5).map((atUs, index) => matches[index + 1] - atUs),
      [250, 250, 250, 250, 250],
      0.1,
    );
    // A turn at 1800 rpm, in ticks of 1 µs. Interrupts are off for 700 µs at a time.
    near(result.lines.slice(1, 4).map(Number), [33333, 33333, 33333], 1.1);
  });
});

describe('a portable sketch', function () {
  this.timeout(BUILD_MS);

  it('sends and prints the same on the SAMD21 as on the emulated AVR', () => {
    const outputOn = (chip) => {
      const buses = {
        strip: { driver: 'apa102' },
        register: { driver: '74hc595', dataPin: 4, clockPin: 7, latchPin: 8 },
      };
      const display = {
        arms: [
          { bus: 'strip', leds: 4 },
          { bus: 'register', leds: 8, color: 'red' },
        ],
      };
      const { of, lines } = run(
        load({
          chip,
          firmware: { sketch: programAt('portable') },
          rotor: { speed: '600 rpm' },
          buses,
          display,
        }),
      );
      return { lines, transfers: of('transfer').map((transfer) => `${transfer.bus} ${hexOf(transfer)}`) };
    };
    const avr = outputOn('atmega328p');
    expect(avr.transfers).to.have.length(40);
    expect(avr.lines).to.have.length(12);
    expect(outputOn('samd21')).to.deep.equal(avr);
  });
});
