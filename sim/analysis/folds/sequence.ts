/** A step of up to this share of the picture is a move along it, and a longer one a fresh start. */
const STEP_SHARE = 1 / 8;
/** A pause of this length has left a turn out. */
export const DROPPED_TURNS = 0.9;
/** LEDs that are blanked for this long were turned off on purpose. */
export const SWITCHED_OFF_TURNS = 2;

/** The order in which one turn's columns came. */
export interface Sequence {
  /** Pictures stepped through: 1 in a sound turn, and −1 where the columns count down. */
  readonly pictures: number;
  /** Columns jumped over, and those of them that the rotor passed with the LEDs blanked. */
  readonly jumped: number;
  readonly dark: number;
  readonly highestColumn: number;
  /** The mean time from a column to the very next, in columns; NaN if none followed on. */
  readonly stepColumns: number;
  /** The longest that the column stayed the same, blanked or not. */
  readonly pauseTurns: number;
  /** The longest jump forward, and how long the column before it lasted. */
  readonly leap: { readonly columns: number; readonly pauseTurns: number };
}

export class SequenceFold {
  private readonly longestStep: number;
  private lastColumn = -1;
  private changedTurns = NaN;
  private isDark = false;
  private steps = 0;
  private singleSteps = 0;
  private singleStepTurns = -0;
  private jumped = 0;
  private dark = 0;
  private highestColumn = 0;
  private pauseTurns = -0;
  private readonly leap = { columns: 0, pauseTurns: -0 };

  constructor(private readonly columns: number) {
    this.longestStep = Math.max(1, STEP_SHARE * columns);
  }

  blank(): void {
    this.isDark = true;
  }

  add(column: number, angleTurns: number): void {
    const { lastColumn, columns, isDark } = this;
    this.isDark = false;
    if (column === lastColumn) return;
    const pauseTurns = angleTurns - this.changedTurns;
    this.lastColumn = column;
    this.changedTurns = angleTurns;
    if (column > this.highestColumn) this.highestColumn = column;
    if (lastColumn < 0 || (isDark && pauseTurns >= SWITCHED_OFF_TURNS)) return;
    if (pauseTurns > this.pauseTurns) this.pauseTurns = pauseTurns;
    const ahead = column - lastColumn + (column < lastColumn ? columns : 0);
    if (ahead <= this.longestStep) this.steps += ahead;
    if (ahead === 1) {
      this.singleSteps++;
      this.singleStepTurns += pauseTurns;
      return;
    }
    if (columns - ahead <= this.longestStep) return void (this.steps -= columns - ahead);
    this.jumped += ahead - 1;
    if (isDark && pauseTurns * columns > ahead - 1) this.dark += ahead - 1;
    if (ahead <= this.leap.columns) return;
    this.leap.columns = ahead;
    this.leap.pauseTurns = pauseTurns;
  }

  /** What has come since the last call. */
  take(): Sequence {
    const { steps, jumped, dark, highestColumn, pauseTurns, leap } = this;
    const stepColumns = (this.singleStepTurns * this.columns) / this.singleSteps;
    const sequence = {
      pictures: steps / this.columns,
      stepColumns,
      jumped,
      dark,
      highestColumn,
      pauseTurns,
      leap: { ...leap },
    };
    this.steps = this.jumped = this.dark = this.highestColumn = this.pauseTurns = leap.columns = 0;
    this.singleSteps = this.singleStepTurns = 0;
    return sequence;
  }
}
