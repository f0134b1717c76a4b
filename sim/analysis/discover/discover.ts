// Works out a scenario for firmware that comes without one, by watching it run.
import { InputError } from '../../core/errors.js';
import { PS_PER_SECOND, type Picoseconds } from '../../core/time.js';
import type { Files } from '../../formats/files.js';
import { resolveScenario } from '../../scenario/load.js';
import { applyOverrides, keysOf, type Overrides } from '../../scenario/overrides.js';
import type { ScenarioDocument } from '../../scenario/parse.js';
import type { Scenario } from '../../scenario/scenario.js';
import { Bench, milliseconds, type Attempt, type Keys, type Search } from './bench.js';
import { pinRuns } from './buses/reading.js';
import { describeDisplay, type Shape } from './display.js';
import { serialLines, type Hints } from './hints.js';
import { findInputs } from './inputs.js';
import { inputRemarks, type Remark } from './remarks.js';
import { chooseSpeed } from './speed.js';

const USUAL_RPM = 1200;
/** A trial ends long before this. */
const TRIAL_DURATION = '120 min';
const MOST_NOTES = 4;
/** The keys that the firmware can notice, besides the speed. */
const FELT = ['firmware', 'chip', 'sensors', 'inputs', 'devices', 'serial', 'storage'];

export interface Discovery {
  /** A scenario's keys, before the builder's own settings. */
  readonly data: Keys;
  readonly remarks: readonly Remark[];
}

const under = (overrides: Overrides, test: (keys: string[]) => boolean): Overrides =>
  Object.fromEntries(Object.entries(overrides).filter(([path]) => test(keysOf(path))));

/** The settings that can change what is discovered. */
export const steeringOverrides = (overrides: Overrides): Overrides =>
  under(overrides, ([top, ...rest]) => [...FELT, 'rotor'].includes(top) || rest.at(-1) === 'shape');

/** The firmware alone, with those of the builder's settings that choose or change it. */
export const loadAlone = (base: ScenarioDocument, files: Files, overrides: Overrides): Scenario =>
  resolveScenario(
    { ...base, data: { ...base.data, duration: '1 s' } },
    files,
    under(overrides, ([top]) => top === 'firmware' || top === 'chip'),
  );

function givenRpm(base: ScenarioDocument, files: Files, overrides: Overrides): number | undefined {
  const speeds = under(
    overrides,
    ([top, key]) => top === 'rotor' && [undefined, 'speed', 'profile'].includes(key),
  );
  if (Object.keys(speeds).length === 0) return undefined;
  const { rotor } = resolveScenario({ ...base, data: { duration: '1 s' } }, files, speeds);
  const rpm = 60 * (rotor?.profile?.at(-1)?.[1] ?? rotor?.speedRps ?? 0);
  return rpm >= 20 ? Number(rpm.toPrecision(12)) : undefined;
}

function noLeds(file: string, bench: Bench, { view, endPs, isStarting }: Attempt): InputError {
  const outputs = view.trace.wires.map(({ name }) => name);
  const moving = view.trace.wires.filter(({ timesPs }) => timesPs.length >= 2).map(({ name }) => name);
  const seen = [
    bench.heard.length > 0 ? `reads ${pinRuns(bench.heard)}` : 'reads no pin',
    outputs.length > 0 ? `has outputs on ${pinRuns(outputs)}` : 'has no outputs',
    ...(moving.length > 0 ? [`moves ${pinRuns(moving)} in no way that is known for LEDs`] : []),
    ...view.trace.spi.map(({ data, clock }) => `sends bytes of an unknown kind on ${data} and ${clock}`),
  ];
  const doubts = [
    ...(isStarting ? ['Its setup() has not returned.'] : []),
    ...[...bench.unmodelled].slice(0, MOST_NOTES),
  ];
  return new InputError(
    [
      `No LEDs were found: in ${Math.round(endPs / PS_PER_SECOND)} s it ${seen.join(', ')}, and draws nothing.`,
      ...doubts,
    ].join(' '),
    'If it waits for something, give that with --set (chip, rotor.speed, sensors.hall.pin, inputs.PIN, serial.script, storage), or write a scenario: see docs/my-firmware.md.',
    { file },
  );
}

/** A lamp test in `setup()` may be all that shows the LEDs. It is what follows that is judged. */
function spanOf({ view, endPs, isStarting }: Attempt): { fromPs: Picoseconds; toPs: Picoseconds } {
  const { fromPs, toPs } = view.trace;
  const laterPs = view.isStartUp && view.detail < 0.5 && !isStarting ? endPs - toPs : 0;
  return { fromPs: fromPs + laterPs, toPs: toPs + laterPs };
}

/** `base` holds only `firmware`. The result is the same for the same firmware and `steeringOverrides`. */
export function* discover(
  base: ScenarioDocument,
  files: Files,
  overrides: Overrides,
  hints: Hints,
): Search<Discovery> {
  const alone = loadAlone(base, files, overrides);
  const withKeys = ({ optimize, ...keys }: Keys): Keys => ({
    ...base.data,
    ...(optimize !== undefined && { firmware: { ...(base.data.firmware as Keys), optimize } }),
    ...keys,
  });
  const felt = under(overrides, ([top]) => FELT.includes(top));
  const placeholder = { sensors: { hall: { type: 'hall' } } };
  const given = applyOverrides({ ...base, data: { ...base.data, ...placeholder } }, felt).data as Record<
    string,
    Record<string, Keys> | undefined
  >;
  const sensors = Object.values(given.sensors ?? {});
  const sensorPin = given.sensors?.hall?.pin;
  const load = (keys: Keys): Scenario => {
    // With no sensor yet, its other keys have nowhere to go.
    const own = keys.sensors
      ? felt
      : under(felt, ([top, name]) => top !== 'sensors' || (name !== 'hall' && name !== undefined));
    return resolveScenario({ ...base, data: { ...withKeys(keys), duration: TRIAL_DURATION } }, files, own);
  };
  const givenPins = [
    ...Object.keys(given.inputs ?? {}),
    ...sensors.flatMap(({ pin }) => (pin === undefined ? [] : String(pin))),
  ];
  const bench = new Bench(load, hints, givenPins);

  const rpm = givenRpm(base, files, overrides);
  const hinted = Number(/\b(\d{3,4}) ?rpm\b/i.exec(hints.prose)?.[1]);
  const { best, atRest } = yield* findInputs(
    bench,
    rpm ?? (hinted >= 200 && hinted <= 3600 ? hinted : USUAL_RPM),
    {
      sensor: sensorPin === undefined ? undefined : { pin: String(sensorPin) },
      speed: rpm === undefined,
      serial: given.serial ? [] : serialLines(hints),
      optimize: hints.mayBeUnoptimized === true && !given.firmware?.optimize,
    },
  );
  if (best.view.buses.length === 0) throw noLeds(base.file, bench, best);
  const choice = rpm === undefined ? yield* chooseSpeed(bench, best) : undefined;
  const attempt = choice?.attempt.view.buses.length ? choice.attempt : best;

  const [givenShape] = Object.values(under(overrides, (keys) => keys.length === 4 && keys[3] === 'shape'));
  const shape = (['radial', 'arc', 'upright', 'diameter'] as Shape[]).find((name) => name === givenShape);
  const { buses, arms, direction, remarks } = describeDisplay(
    attempt.view,
    atRest.view.trace,
    hints,
    bench.names,
    shape,
  );
  const { fromPs, toPs } = spanOf(attempt);
  const speed = `The speed is taken to be ${attempt.rig.rpm} rpm, ${choice?.reason}. --set rotor.speed=SPEED gives yours.`;
  return {
    data: {
      name: alone.name,
      duration: milliseconds(toPs),
      settle: milliseconds(fromPs),
      ...withKeys(attempt.keys),
      rotor: { ...(attempt.keys.rotor as Keys), ...(direction === 'ccw' && { direction }) },
      buses,
      display: { arms },
    },
    remarks: [
      ...(choice ? [{ key: 'rotor', text: speed }] : []),
      ...inputRemarks(bench, attempt, sensorPin !== undefined),
      ...remarks,
    ],
  };
}
