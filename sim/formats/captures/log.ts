// Serial logs. Lines are sorted by their shape, and the end shows which shape and column hold the data.
import { InputError } from '../../core/errors.js';
import { sum } from '../../core/numbers.js';
import { figure } from '../../core/words.js';
import { chooseColumn, type Column, agree, rowsOf, type Shape } from './log-columns.js';
import { LogLineReader, type LogField } from './log-line.js';
import { areSamples, edgesOfPeriods, edgesOfTimestamps } from './log-series.js';
import { lowerMedian, shareOf, stepsOf } from './statistics.js';
import {
  MAX_EDGES,
  SHORTEST_TURN_SECONDS,
  type Capture,
  type CaptureOptions,
  type FormReader,
} from './types.js';
import { askForUnit, parseCaptureUnit, rpmOfWord, type CaptureUnit } from './units.js';

const MAX_SHAPES = 1000;
const MAX_VALUES = 8 * MAX_EDGES;
/** With no unit, a turn between these is plainly in µs: 20000 rpm down to 12 rpm. */
const PLAIN_TURN_US = [3000, 5e6] as const;
/** 6000 rpm. Smaller whole steps are not taken for turns in ms. */
const LEAST_TURN_MS = 10;

/** The interval that most of the time goes to, however many bounces there are. */
const longInterval = (intervals: readonly number[]): number => {
  const mean = sum(intervals) / intervals.length;
  const long = intervals.filter((interval) => interval >= mean);
  return lowerMedian(long.length > intervals.length / 20 && long.length > 1 ? long : intervals);
};

export class LogReader implements FormReader {
  private readonly lines = new LogLineReader();
  private readonly shapes = new Map<string, Shape>();
  private readonly magnets: number;
  private damaged = 0;
  private values = 0;

  constructor(
    private readonly file: string,
    private readonly options: CaptureOptions,
  ) {
    this.magnets = options.magnets ?? 1;
  }

  line(text: string, line: number): void {
    const fields = this.lines.read(text);
    if (fields?.length === 0) return;
    const shape = fields && this.shapeOf(fields);
    if (!shape) {
      this.damaged++;
      return;
    }
    if (rowsOf(shape) >= MAX_EDGES || (this.values += fields.length) > MAX_VALUES) {
      throw new InputError(`A log holds at most ${MAX_EDGES} readings.`, 'Keep a shorter span.', {
        file: this.file,
        line,
      });
    }
    if (shape.damageSeen < this.damaged) shape.afterDamage.add(rowsOf(shape));
    shape.damageSeen = this.damaged;
    fields.forEach(({ value, unit }, index) => {
      const column = shape.columns[index];
      column.values.push(typeof unit === 'number' ? value * (unit / (column.unit as number)) : value);
    });
  }

  end(): Capture {
    const { channel, unit: unitName } = this.options;
    const column = chooseColumn(this.shapes.values(), this.damaged, channel, this.file) ?? this.failAsEmpty();
    const { shape, values } = column;
    // Any text file has a lone line such as "duration: 1 s".
    if (values.length < 2 && (column.name !== '' || this.shapes.size > 1 || this.damaged > 0))
      this.failAsEmpty();
    if (column.role === undefined && column.unit === undefined && areSamples(values)) {
      const fix = `Export them with their times, or write "volts" above them and give the sample rate with --unit.`;
      throw new InputError('These are samples of an analogue signal, with no times.', fix, {
        file: this.file,
      });
    }
    const periods = shape.columns.find((other) => agree(column, other));
    let unit =
      unitName === undefined
        ? (column.unit ?? periods?.unit)
        : rpmOfWord(unitName)
          ? 'rpm'
          : parseCaptureUnit(unitName);
    const { speedWord = 'rpm' } = column;
    const writtenRpm = rpmOfWord(speedWord)!;
    if (unitName !== undefined && unit !== 'rpm')
      values.forEach((value, row) => (values[row] = value / writtenRpm));
    // Hertz count the sensor's pulses, unless they are called a speed.
    const countsPulses =
      /hz|hertz/i.test(unitName ?? speedWord) && !/speed|rot|spin|rev|turn/i.test(column.name);
    const periodOf = (rpm: number): number =>
      (60 * writtenRpm) / (rpm * rpmOfWord(unitName ?? speedWord)!) / (countsPulses ? 1 : this.magnets);
    const holdsStamps = unit !== 'rpm' && (periods !== undefined || this.holdsTimestamps(column, unit));
    const followsHole = (row: number, step: number): boolean =>
      periods ? step > 1.4 * periods.values[row] : shape.afterDamage.has(row);
    const { times, afterHoles, dropped } = holdsStamps
      ? edgesOfTimestamps(values, followsHole)
      : edgesOfPeriods(unit === 'rpm' ? values.map(periodOf) : values);
    if (times.length < 2 || times.at(-1) === 0) this.failAsEmpty();
    const interval = longInterval(stepsOf(times));
    unit ??= this.plainUnit(column, interval, holdsStamps);
    const turnSeconds = unit === 'rpm' ? Infinity : interval * unit * this.magnets;
    if (turnSeconds < SHORTEST_TURN_SECONDS && this.options.unit === undefined) {
      const fix = 'Take out any points between thousands, or give --magnets or --unit.';
      throw new InputError(`In the log's own unit the rotor turns at ${figure(60 / turnSeconds)} rpm.`, fix, {
        file: this.file,
      });
    }

    const others = [...this.shapes.values()].filter((other) => other !== shape);
    return {
      form: 'serial log',
      channel: column.name,
      edgeSeconds: times.map((time) => time * (unit === 'rpm' ? 1 : unit)),
      afterHoles,
      skippedLines: this.damaged + dropped + sum(others.map(rowsOf)),
    };
  }

  private shapeOf(fields: readonly LogField[]): Shape | undefined {
    // A time may change its unit as it grows, from "980 us" to "1.2 ms".
    const key = fields.map(({ name, unit }) => `${name}/${typeof unit}`).join();
    if (!this.shapes.has(key) && this.shapes.size < MAX_SHAPES) {
      const shape: Shape = { columns: [], afterDamage: new Set(), damageSeen: 0 };
      for (const { value: _, ...label } of fields) shape.columns.push({ ...label, values: [], shape });
      this.shapes.set(key, shape);
    }
    return this.shapes.get(key);
  }

  private holdsTimestamps({ role, values }: Column, unit: number | undefined): boolean {
    if (role === 'period' || role === 'timestamp') return role === 'timestamp';
    const steps = stepsOf(values);
    if (!(shareOf(steps, (step) => step > 0) >= 0.8)) return false;
    // A rotor that slows down has rising periods too, but their steps are too short for turns, or grow fast.
    const step = longInterval(steps.filter((rise) => rise > 0));
    const seconds = unit ?? 1e-6;
    const place = { file: this.file };
    const doubt = 'The numbers keep rising, so they could be timestamps or the periods of a slowing rotor.';
    if (step * seconds * this.magnets >= PLAIN_TURN_US[0] * 1e-6) {
      const coasts = shareOf(stepsOf(steps), (change) => change > 0) > 0.8 && steps.at(-1)! > 3 * steps[0];
      if (!coasts || values.at(-1)! * seconds > PLAIN_TURN_US[1] * 1e-6) return true;
      throw new InputError(
        doubt,
        'Say which with --channel timestamp or --channel period (in a scenario, rotor.capture.channel).',
        place,
      );
    }
    const couldBeTurns = step * this.magnets >= LEAST_TURN_MS || !Number.isInteger(step);
    if (unit !== undefined || steps.length < 4 || !couldBeTurns) return false;
    throw new InputError(
      `${doubt} They have no unit.`,
      askForUnit('--unit ms for timestamps in ms, or --unit us for periods in µs'),
      place,
    );
  }

  private plainUnit({ role, values }: Column, interval: number, holdsStamps: boolean): CaptureUnit {
    const place = { file: this.file };
    const top = values.reduce((most, value) => Math.max(most, value));
    if (role === undefined && [1023, 4095].includes(top) && shareOf(values, (value) => value === top) > 0.2) {
      const fix = 'Log each with its time, under titles such as "time_us,hall".';
      throw new InputError('These are readings of an analogue pin, with no times.', fix, place);
    }
    if (values.every((value) => value === 0 || value === 1)) {
      const fix = 'Give each row a time such as 0.0125 or 12.5 ms, under titles such as "time,hall".';
      throw new InputError('These are logic levels, with no times that can be read.', fix, place);
    }
    const turn = interval * this.magnets;
    if (role !== 'speed' && turn >= PLAIN_TURN_US[0] && turn <= PLAIN_TURN_US[1]) return 1e-6;
    // Only the user knows, so each unit that gives a likely speed is offered with that speed.
    const times = role === 'speed' ? [] : Object.entries({ s: 1, ms: 1e-3, ns: 1e-9 });
    const speeds = holdsStamps || role === 'period' ? [] : ['rpm', 'rev/s'];
    const offers = [
      ...times.map(([name, seconds]) => [name, 60 / (turn * seconds)] as const),
      ...speeds.map((name) => [name, interval * rpmOfWord(name)!] as const),
    ]
      .filter(([, rpm]) => rpm >= 60e6 / PLAIN_TURN_US[1] && rpm <= 60e6 / PLAIN_TURN_US[0])
      .map(([name, rpm]) => `--unit ${name} gives ${figure(rpm)} rpm`);
    throw new InputError(
      `The log's readings are about ${figure(interval)}${holdsStamps ? ' apart' : ''}, and it does not give their unit.`,
      askForUnit(offers.join(', ') || 'a unit of time or of speed, or a tick such as 4us'),
      place,
    );
  }

  private failAsEmpty(): never {
    throw new InputError(
      'There are no hall edges in this file.',
      'Give a CSV file from a logic analyser or an oscilloscope, a VCD file, a sigrok session, or a log with a period or a timestamp on each line.',
      { file: this.file },
    );
  }
}
