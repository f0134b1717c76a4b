import { expect } from 'chai';
import { speedAt } from '../../../sim/mechanics/path.js';
import { rig, TAU } from './rig.js';

const MOTOR_48V = {
  voltage: '48 V',
  resistance: '2.45 ohm',
  inductance: '0.513 mH',
  torqueConstant: '53.8 mNm/A',
  inertia: '34.7 g*cm^2',
  noLoadCurrent: '78.6 mA',
};
/** Its time constant is J·R/K² = 0.8 s, and its top speed V/K = 240 rad/s. */
const PLAIN = { voltage: '12 V', resistance: '2 ohm', torqueConstant: '50 mNm/A', inertia: '1e-3 kg*m^2' };

const radPerSecond = (run) => TAU * run.mechanics.speedRps();

/** Classical Runge-Kutta in tiny steps, for a motor that keeps turning. State: current, speed, angle. */
function rungeKutta({ V, R, L, K, J, friction, drag }, state, seconds, steps, dutyAt) {
  const h = seconds / steps;
  const moved = (y, slope, by) => y.map((value, n) => value + by * slope[n]);
  for (let step = 0; step < steps; step++) {
    const duty = dutyAt((step + 0.5) * h);
    const f = ([i, w]) => [(duty * V - R * i - K * w) / L, (K * i - friction - drag * w * w) / J, w];
    const a = f(state);
    const b = f(moved(state, a, h / 2));
    const c = f(moved(state, b, h / 2));
    const d = f(moved(state, c, h));
    state = state.map((value, n) => value + (h / 6) * (a[n] + 2 * b[n] + 2 * c[n] + d[n]));
  }
  return state;
}

describe('the DC motor', () => {
  describe('against the 48 V datasheet', () => {
    it('reaches the no-load speed of 8490 rpm within 1 %', () => {
      expect(
        60 *
          rig({ rotor: { motor: MOTOR_48V } })
            .runTo(0.1)
            .mechanics.speedRps(),
      ).to.be.closeTo(8490, 84.9);
    });

    it('stalls at 1050 mNm within 1 %', () => {
      const speedUnder = (load) =>
        rig({ rotor: { motor: MOTOR_48V, load: [['0 s', load]] } })
          .runTo(0.1)
          .mechanics.speedRps();
      expect(speedUnder('1039.5 mNm')).to.be.above(0);
      expect(speedUnder('1060.5 mNm')).to.equal(0);
    });

    it('reaches 63 % of that speed in 2.94 ms within 1 %', () => {
      const run = rig({ rotor: { motor: MOTOR_48V } }).runTo(0.1);
      const wantedRps = (1 - 1 / Math.E) * run.mechanics.speedRps();
      const motions = run.of('motion');
      let atPs = 0;
      while (
        speedAt(
          motions.findLast((motion) => motion.atPs <= atPs),
          atPs,
        ) < wantedRps
      )
        atPs += 1e6;
      expect(atPs / 1e9).to.be.closeTo(2.94, 0.0294);
    });
  });

  it('spins a rotor up as the reference case does, in about a step a millisecond', () => {
    const run = rig({ rotor: { inertia: '7e-4 kg*m^2', motor: { ...MOTOR_48V, voltage: '12 V' } } }).runTo(1);
    expect(60 * run.mechanics.speedRps()).to.be.closeTo(1705.0, 0.2);
    expect(run.mechanics.angleTurns()).to.be.closeTo(18.007, 0.002);
    expect(run.of('motion').length).to.be.within(1000, 1030);
  });

  for (const inductance of ['0 H', '1e-15 H', '1e-3 uH']) {
    it(`follows the exponential with an inductance of ${inductance}`, () => {
      const run = rig({ rotor: { motor: { ...PLAIN, inductance } } }).runTo(1.2345);
      const risen = 1 - Math.exp(-1.2345 / 0.8);
      expect(radPerSecond(run)).to.be.closeTo(240 * risen, 1e-4);
      expect(TAU * run.mechanics.angleTurns()).to.be.closeTo(240 * (1.2345 - 0.8 * risen), 1e-4);
    });
  }

  for (const L of [0.0005, 0.05, 2]) {
    it(`agrees with a fine Runge-Kutta run at ${L} H, with drag, friction and duty changes between steps`, () => {
      const changes = [
        [0.10037, 0.3],
        [0.1004, 0.9],
        [0.25055, 0.1],
        [0.4001, 0.6],
      ];
      const motor = { ...PLAIN, inertia: '1e-4 kg*m^2', inductance: `${L} H`, braking: true };
      const run = rig({ rotor: { speed: '100 rad/s', friction: '4 mNm', drag: '1e-6 Nm*s^2', motor } });
      for (const [seconds, duty] of changes) run.runTo(seconds).mechanics.setDuty(duty);
      const figures = { V: 12, R: 2, L, K: 0.05, J: 1e-4, friction: 0.004, drag: 1e-6 };
      const dutyAt = (seconds) => changes.findLast(([from]) => from <= seconds)?.[1] ?? 1;
      const [, speed, angle] = rungeKutta(figures, [0, 100, 0], 0.5, 50_000, dutyAt);
      expect(radPerSecond(run.runTo(0.5))).to.be.closeTo(speed, 2e-5 * speed);
      expect(TAU * run.mechanics.angleTurns()).to.be.closeTo(angle, 2e-5 * angle);
    });
  }

  it('coasts against friction and drag when the duty drops, then stays put', () => {
    const motor = { ...PLAIN, inductance: '1 mH', duty: '0 %' };
    const run = rig({ rotor: { speed: '200 rad/s', friction: '40 mNm', drag: '4e-6 Nm*s^2', motor } });
    // ω = √(F/D)·tan(atan(ω₀·√(D/F)) − t·√(F·D)/J), which covers J/2D·ln(1 + D·ω₀²/F) radians.
    expect(radPerSecond(run.runTo(1))).to.be.closeTo(100 * Math.tan(Math.atan(2) - 0.4), 1e-4);
    expect(radPerSecond(run.runTo(3600))).to.equal(0);
    expect(TAU * run.mechanics.angleTurns()).to.be.closeTo(125 * Math.log(5), 1e-3);
    expect(run.of('motion').at(-1).atPs / 1e12).to.be.closeTo(Math.atan(2) / 0.4, 0.003);
  });

  it('loses no speed through the flyback diode, but does through a braking driver', () => {
    const afterCut = (braking) => {
      const run = rig({ rotor: { motor: { ...PLAIN, inductance: '0.1 mH', braking } } }).runTo(0.5003);
      const before = radPerSecond(run);
      run.mechanics.setDuty(0);
      return radPerSecond(run.runTo(1.3003)) / before;
    };
    expect(afterCut(false)).to.be.within(1, 1.0002);
    expect(afterCut(true)).to.be.closeTo(1 / Math.E, 1e-4);
  });

  it('feeds the supply when it turns faster than the supply could drive it', () => {
    const run = rig({ rotor: { speed: '340 rad/s', motor: { ...PLAIN, duty: '20 %' } } }).runTo(0.8);
    expect(radPerSecond(run)).to.be.closeTo(240 + 100 / Math.E, 1e-3);
    expect(run.of('motion')[0].currentAmps).to.be.closeTo(-2.5, 1e-9);
  });

  it('sticks until the torque tops the friction, and starts again later', () => {
    const run = rig({
      rotor: { friction: '100 mNm', motor: { ...PLAIN, inductance: '1 mH', duty: '33 %' } },
    }).runTo(100);
    expect(run.mechanics.angleTurns()).to.equal(0);
    run.mechanics.setDuty(0.5);
    expect(radPerSecond(run.runTo(112))).to.be.closeTo(40, 1e-3);
  });

  it('takes load steps at their times', () => {
    const run = rig({ rotor: { speed: '240 rad/s', load: [['100.5 ms', '50 mNm']], motor: PLAIN } });
    expect(radPerSecond(run.runTo(0.1005))).to.be.closeTo(240, 1e-9);
    expect(radPerSecond(run.runTo(0.9005))).to.be.closeTo(200 + 40 / Math.E, 1e-4);
  });

  it('turns a rotor through a belt', () => {
    // At the motor: J = 1e-3 + 4e-3/2², so τ = 1.6 s, and the top speed is (12 V − 0.5 A · 2 Ω)/K.
    const run = rig({
      rotor: { inertia: '4e-3 kg*m^2', motor: { ...PLAIN, ratio: 2, noLoadCurrent: '0.5 A' } },
    });
    expect(radPerSecond(run.runTo(1.6))).to.be.closeTo((220 * (1 - 1 / Math.E)) / 2, 1e-4);
  });

  it('stays stable and cheap with almost no inertia', () => {
    const run = rig({ rotor: { motor: { ...PLAIN, inertia: '1e-14 kg*m^2' } } }).runTo(1);
    expect(radPerSecond(run)).to.be.closeTo(240, 0.01);
    expect(run.of('motion').length).to.be.below(1500);
  });
});
