// All that a builder chooses, as a form over the scenario's text.
import { useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { CHIP_NAMES } from '../../../sim/parts/chips.js';
import { isMapping } from '../../../sim/scenario/schema/fields.js';
import { assumptionsIn, isBare } from '../../edit/assumptions.js';
import { hasRealFirmware, partsOf, valueAt, withDirection, withRealSpeed } from '../../edit/design.js';
import { scenarioFile, text, written } from '../../state/document.js';
import { knobs } from '../../state/knobs.js';
import { engine, isStale, run } from '../../state/runs.js';
import { sideWorker } from '../../state/workers.js';
import { Arms, Picture } from './display.js';
import { Amount, Row, Select, values } from './fields.js';
import { Firmware } from './firmware.js';
import { RotorDrawing } from './rotor-drawing.js';
import { Buses, Inputs, SensorPin, Sensors } from './wiring.js';

const SECTIONS = ['firmware', 'chip', 'rotor', 'sensors', 'inputs', 'buses', 'display', 'settle'];

function Chip(): JSX.Element {
  const data = values.value!;
  const isMapped = isMapping(data.chip);
  const isReal = hasRealFirmware(data);
  const clockHz = run.value?.scenario.chip.clockHz;
  return (
    <Row title="Chip" section="chip">
      <Select
        label="Model"
        hint="The microcontroller"
        path={isMapped ? 'chip.model' : 'chip'}
        usual={isReal ? run.value?.scenario.chip.model : 'ideal'}
        options={CHIP_NAMES.filter((name) => !isReal || name !== 'ideal')}
      />
      {clockHz !== undefined && Number.isFinite(clockHz) && (
        <Amount label="Runs at" hint="The CPU’s clock" path="chip.clock" unit="MHz" usual={clockHz / 1e6} />
      )}
    </Row>
  );
}

function Rotor(): JSX.Element | null {
  const knob = knobs.value.find(({ id }) => id === 'speed');
  const isHeld =
    valueAt(values.value!, 'rotor.motor') === undefined &&
    valueAt(values.value!, 'rotor.speed') !== undefined;
  // Firmware with no wiring yet, and a capture with no sensor's channel, need to be told the speed.
  const isOpen = isBare(text.value) || valueAt(values.value!, 'firmware.capture') !== undefined;
  if (!values.value!.rotor && !isOpen) return null;
  const timed = hasRealFirmware(values.value!) && !isOpen ? run.value?.scenario : undefined;
  return (
    <Row title="Rotor" section="rotor">
      {isHeld || isOpen ? (
        <Amount
          label="Speed"
          hint="Held steady"
          path="rotor.speed"
          unit="rpm"
          change={timed && ((rpm: number) => withRealSpeed(timed, rpm))}
        />
      ) : (
        knob && (
          <Amount
            label={knob.label}
            hint={knob.note(knob.value)}
            path=""
            unit={knob.unit}
            value={knob.value}
            change={knob.overrides}
          />
        )
      )}
      <Select
        label="Turns"
        hint="As the viewer sees it: clockwise or counterclockwise"
        path="rotor.direction"
        usual="cw"
        options={['cw', 'ccw']}
        change={(direction: string) => withDirection(values.value!, direction)}
      />
    </Row>
  );
}

/** Real firmware may take long to start, which a model's never does. */
function Span(): JSX.Element | null {
  if (!hasRealFirmware(values.value!) || values.value!.duration === undefined) return null;
  return (
    <Row title="Run" section="settle">
      <Amount label="Judged from" hint="What comes before is start-up" path="settle" unit="ms" usual={0} />
      <Amount label="Ends at" hint="The length of the run" path="duration" unit="ms" />
    </Row>
  );
}

export function Design(): JSX.Element {
  useSignalEffect(() => {
    let isWanted = true;
    const take = (data?: typeof values.value): unknown => isWanted && (values.value = data);
    if (written.value)
      sideWorker()
        .call('values', written.value)
        .then(take, () => take());
    return () => void (isWanted = false);
  });
  useSignalEffect(() => {
    void scenarioFile.value;
    return () => (values.value = undefined);
  });
  // The worker that reads the text may take a moment to start.
  useSignalEffect(
    () => void (run.value && !isStale.value && (values.value = values.peek() ?? run.value.outline.data)),
  );
  if (!values.value)
    return <p class="empty">{engine.problem.value && 'The text cannot be read: the editor says why.'}</p>;
  const others = [...assumptionsIn(text.value).keys()].filter((key) => !SECTIONS.includes(key));
  const isCapture = valueAt(values.value, 'firmware.capture') !== undefined;
  return (
    <div class="scrolls design">
      <Firmware />
      <div class="beside">
        <div>
          {!isCapture && <Chip />}
          <Rotor />
        </div>
        <RotorDrawing />
      </div>
      {isBare(text.value) || isCapture ? (
        <Row title="Sensor" section="sensors">
          <SensorPin name={partsOf(values.value, 'sensors').at(0)?.[0] ?? 'hall'} />
        </Row>
      ) : (
        <Sensors />
      )}
      <Buses />
      <Arms />
      <Picture />
      <Inputs />
      <Span />
      {others.map((key) => (
        <Row title={key[0].toUpperCase() + key.slice(1)} section={key} />
      ))}
    </div>
  );
}
