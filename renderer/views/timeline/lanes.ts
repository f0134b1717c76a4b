// Which lanes a run has, from causes at the top to effects at the bottom.
import type { Report } from '../../../sim/analysis/report-types.js';
import type { Picoseconds } from '../../../sim/core/time.js';
import type { Outline } from '../../engine/protocol.js';
import type { ColorName } from '../../state/palette.js';
import { mainProgramsOf } from '../../trace/main-programs.js';
import type { Trace } from '../../trace/trace.js';
import type { TrackKind } from '../../trace/track.js';
import { MEASURED } from '../../trace/writer.js';
import { jumpNotes, speedNotes, type TurnNotes } from './turn-notes.js';

const TASK_COLORS = ['task-0', 'task-1', 'task-2', 'task-3'] as const;

export interface Lane {
  readonly kind:
    | 'turn'
    | 'sensor'
    | 'timer'
    | 'task'
    | 'main'
    | 'restart'
    | 'burst'
    | 'bus'
    | 'latch'
    | 'watch'
    | 'pin'
    | 'serial'
    | 'volts'
    | 'clockLoss'
    | 'story';
  /** Of its tracks. */
  readonly name: string;
  readonly label: string;
  readonly note: string;
  readonly color: ColorName;
  readonly trace: Trace;
  /** Where the trace begins and ends. */
  readonly fromPs?: Picoseconds;
  readonly endPs: Picoseconds;
  /** How far its run has got, if that is further. */
  readonly ranPs?: Picoseconds;
  /** For a main program. */
  readonly core?: number;
  /** The display's. */
  readonly columns: number;
  /** For pins: several, read as one number. */
  readonly isWord?: boolean;
  /** For the turns. */
  readonly notes?: TurnNotes;
}

/** A growing run makes its lanes anew far more often than its report. */
const notesByReport = new WeakMap<Report, TurnNotes>();

interface LaneSource extends Pick<Lane, 'trace' | 'fromPs' | 'endPs' | 'ranPs'> {
  readonly scenario: Outline['scenario'];
  readonly report?: Report;
  /** The rotor is a real one. */
  readonly isMeasured?: boolean;
}

/** Each task's colour, from the most urgent on. Handlers that the scenario does not list come next, and then threads. */
export function taskColors({ tasks }: Outline['scenario'], trace: Trace): Map<string, ColorName> {
  const listed = tasks.toSorted((a, b) => a.priority - b.priority).map(({ name }) => name);
  const threads = trace.names('thread');
  const handlers = trace.names('release').filter((name) => !threads.includes(name));
  const names = [...new Set([...listed, ...handlers, ...threads])];
  return new Map(names.map((name, index) => [name, TASK_COLORS[index % TASK_COLORS.length]]));
}

const isArduinos = (name: string): boolean => /^(setup|loop)1?$/.test(name);
/** Arduino's own functions go by their names in the source. */
const called = (name: string): string => (isArduinos(name) ? `${name}()` : name);

/** With a real rotor, a lane's note says where its events come from. */
const originOf = (kind: Lane['kind'], name: string, note: string): string =>
  kind === 'turn' || kind === 'burst' || name.endsWith(MEASURED) || (kind === 'sensor' && note === 'hall')
    ? 'measured'
    : 'inferred';

export function lanesOf({ scenario, trace, fromPs, endPs, ranPs, report, isMeasured }: LaneSource): Lane[] {
  const columns = scenario.display?.columns ?? 1;
  if (report && !isMeasured && !notesByReport.has(report))
    notesByReport.set(report, jumpNotes(report, scenario, trace));
  const lane = (kind: Lane['kind'], name: string, color: ColorName, note: string, label = name): Lane => ({
    kind,
    name,
    label,
    color,
    trace,
    fromPs,
    endPs,
    ranPs,
    columns,
    note: isMeasured ? originOf(kind, name, note) : note === name ? 'sensor' : note,
  });
  const known = (declared: readonly { name: string }[], kind: TrackKind): string[] => [
    ...new Set([...declared.map(({ name }) => name), ...trace.names(kind)]),
  ];
  const used = (kind: TrackKind, make: (name: string) => Lane): Lane[] => trace.names(kind).map(make);
  const onCore = (core: number, role: string): string => (scenario.chip.cores > 1 ? `core ${core}` : role);
  const colors = taskColors(scenario, trace);
  /** A method goes without its class, unless another has its name. */
  const brief = (name: string): string => {
    const own = name.split('::').at(-1)!;
    return [...colors.keys()].some((other) => other !== name && other.split('::').at(-1) === own)
      ? name
      : own;
  };
  const probed = trace
    .names('running')
    .filter((name) => name.endsWith(MEASURED))
    .toSorted();

  return [
    ...used('turn', () => ({
      ...lane('turn', '', 'dim', scenario.display ? 'jump' : '', 'turns'),
      notes: isMeasured ? speedNotes(trace) : report && notesByReport.get(report),
    })),
    ...used('restart', () => lane('restart', '', 'fails', 'chip', 'restarts')),
    ...known(scenario.sensors, 'sensor').map((name) =>
      lane('sensor', name, 'sensor', scenario.sensors.find((sensor) => sensor.name === name)?.type ?? 'hall'),
    ),
    ...used('burst', () => lane('burst', '', 'dim', '', 'probe')),
    ...probed.map((name, index) => {
      const job = name.slice(0, -MEASURED.length);
      return lane('task', name, colors.get(job) ?? TASK_COLORS[index % TASK_COLORS.length], '', job);
    }),
    ...known(scenario.timers, 'timer').map((name) => lane('timer', name, 'sensor', 'timer')),
    ...[...colors].map(([name, color]) => {
      const listed = scenario.tasks.find((task) => task.name === name);
      const thread = trace.track('thread', name);
      if (thread.length > 0)
        return lane(
          'task',
          name,
          color,
          onCore(thread.columns.value[0], isArduinos(name) ? 'main' : 'task'),
          called(brief(name)),
        );
      return lane('task', name, color, listed ? `prio ${listed.priority}` : 'interrupt', brief(name));
    }),
    ...mainProgramsOf(scenario).map(({ name, core }) => ({
      ...lane('main', name, 'sensor', onCore(core, 'main'), called(name)),
      core,
    })),
    ...scenario.buses.flatMap(({ name, driver }) => [
      lane('bus', name, 'bus', driver),
      lane('latch', name, 'bus', 'column', scenario.buses.length > 1 ? `LEDs on ${name}` : 'on the LEDs'),
    ]),
    ...scenario.watch.map((name) => lane('watch', name, 'value', 'watch')),
    ...known(scenario.pins, 'pin').map((name) => ({
      ...lane('pin', name, 'value', 'pin'),
      isWord: scenario.pins.some((pins) => pins.name === name && pins.bits > 1),
    })),
    ...used('serial', (name) => lane('serial', name, 'sensor', 'UART', `serial ${name}`)),
    ...used('volts', () => lane('volts', '', 'value', 'volts', 'rail')),
    ...used('clockLoss', () => lane('clockLoss', '', 'lost', 'lost', 'clock ticks')),
  ];
}
