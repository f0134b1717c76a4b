// The design panel's rows for the sensor and the LED buses.
import type { JSX } from 'preact';
import { COLOR_NAMES } from '../../../sim/parts/color.js';
import { DRIVER_NAMES, DRIVERS, type DriverName } from '../../../sim/parts/drivers.js';
import {
  armsOf,
  hasRealFirmware,
  linesOf,
  partsOf,
  valueAt,
  withDriver,
  withLedPins,
  withSensorPin,
  type Values,
} from '../../edit/design.js';
import { Amount, choose, Row, Select, values, Words } from './fields.js';

const COLORS = ['rgb', 'rgbw', ...Object.keys(COLOR_NAMES).filter((name) => !/black|gr[ae]y/.test(name))];
const LIT_BY_LEVEL = ['pins', '74hc595'];
const PIN_HINT = 'As the firmware or the board spells it: 4, D4, A0, PB3 or GPIO4';

export function SensorPin({ name }: { name: string }): JSX.Element {
  return (
    <Words
      label="Sensor pin"
      hint={valueAt(values.value!, 'firmware.capture') ? 'The name of its channel in the capture' : PIN_HINT}
      path={`sensors.${name}.pin`}
      change={(pin: string) => withSensorPin(values.value!, name, pin)}
    />
  );
}

function SensorFields({ name, sensor }: { name: string; sensor: Values }): JSX.Element {
  const path = `sensors.${name}`;
  if (sensor.type === 'accelerometer')
    return (
      <>
        <Amount
          label="Radius"
          hint="The accelerometer’s distance from the axis"
          path={`${path}.radius`}
          unit="mm"
        />
        <Amount label="Every" hint="From one sample to the next" path={`${path}.every`} unit="ms" usual={2} />
      </>
    );
  return (
    <>
      {hasRealFirmware(values.value!) && (
        <>
          <SensorPin name={name} />
          <Select
            label="Goes"
            hint="The level of its pin at a magnet"
            path={`${path}.active`}
            usual="low"
            options={['low', 'high']}
          />
        </>
      )}
      {sensor.type === 'encoder' ? (
        <Amount label="Lines" hint="The encoder’s pulses in a turn" path={`${path}.lines`} />
      ) : (
        <Amount
          label="Magnets"
          hint="Evenly spaced. The firmware must expect as many"
          path={`${path}.magnets`}
          usual={1}
        />
      )}
      <Amount
        label="Fires at"
        hint="The rotor’s angle when it fires"
        path={`${path}.angle`}
        unit="deg"
        usual={0}
        min={-360}
      />
    </>
  );
}

export function Sensors(): JSX.Element | null {
  const sensors = partsOf(values.value!, 'sensors');
  if (!values.value!.rotor && sensors.length === 0) return null;
  return (
    <Row title="Sensor" section="sensors">
      {sensors.map(([name, sensor]) => (
        <>
          {(sensors.length > 1 || sensor.type === 'accelerometer') && <code>{name}</code>}
          <SensorFields name={name} sensor={sensor} />
        </>
      ))}
      {sensors.length === 0 && (
        <button type="button" onClick={() => choose({ 'sensors.hall': { type: 'hall' } })}>
          Add a sensor
        </button>
      )}
    </Row>
  );
}

/** Charlieplexed LEDs are pairs, as in `2>3`. */
const pinsText = (pins: unknown): string =>
  Array.isArray(pins) ? pins.map((pin) => [pin].flat().join('>')).join(', ') : '';
const pinsIn = (typed: string): unknown[] =>
  typed
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((pin) => (pin.includes('>') ? pin.split('>') : pin));

function BusPins({ name, bus }: { name: string; bus: Values }): JSX.Element {
  const path = `buses.${name}`;
  if (bus.driver === 'pins')
    return (
      <Words
        isWide
        label="LED pins"
        hint="One for each LED, from the first; ANODE>CATHODE where they are charlieplexed"
        path={`${path}.ledPins`}
        value={pinsText(bus.ledPins)}
        change={(typed: string) => withLedPins(values.value!, name, pinsIn(typed))}
      />
    );
  const isClocked = linesOf(bus.driver) === 'clocked';
  return (
    <>
      <Words label="Data pin" hint={PIN_HINT} path={`${path}.dataPin`} usual={isClocked ? 'SPI' : ''} />
      {isClocked && <Words label="Clock pin" hint={PIN_HINT} path={`${path}.clockPin`} usual="SPI" />}
      {DRIVERS[bus.driver as DriverName]?.hasLatch && (
        <Words label="Latch pin" hint={PIN_HINT} path={`${path}.latchPin`} />
      )}
    </>
  );
}

export function Buses(): JSX.Element | null {
  const data = values.value!;
  const buses = partsOf(data, 'buses');
  if (buses.length === 0) return null;
  return (
    <Row title="LEDs" section="buses">
      {buses.map(([name, bus]) => (
        <>
          {buses.length > 1 && <code>{name}</code>}
          <Select
            label="Type"
            hint="The LEDs, or the chip that drives them"
            path={`buses.${name}.driver`}
            options={DRIVER_NAMES}
            change={(driver: DriverName) => withDriver(data, name, driver)}
          />
          {hasRealFirmware(data) && LIT_BY_LEVEL.includes(String(bus.driver)) && (
            <Select
              label="Lit when"
              hint="The level that lights an LED"
              path={`buses.${name}.active`}
              usual="high"
              options={['high', 'low']}
            />
          )}
          {hasRealFirmware(data) ? (
            <BusPins name={name} bus={bus} />
          ) : (
            linesOf(bus.driver) === 'clocked' && (
              <Amount
                label="Clock"
                hint="As asked for. The chip may give less"
                path={`buses.${name}.clock`}
                unit="MHz"
              />
            )
          )}
        </>
      ))}
      {armsOf(data).length > 0 && (
        <Select
          label="Colour"
          hint="rgb, rgbw, or the colour of single-colour LEDs"
          path="display.arms.*.color"
          usual="rgb"
          options={COLORS}
        />
      )}
    </Row>
  );
}

/** Buttons and switches. One that follows a script is changed in the editor. */
export function Inputs(): JSX.Element | null {
  const inputs = Object.entries(values.value!.inputs ?? {});
  if (inputs.length === 0) return null;
  return (
    <Row title="Inputs" section="inputs">
      {inputs.map(([pin, level]) => (
        <Select
          label={pin}
          hint="The level at which this pin is held"
          path={`inputs.${pin}`}
          value={Array.isArray(level) ? 'scripted' : undefined}
          options={['low', 'high']}
        />
      ))}
    </Row>
  );
}
