const BAR_LENGTH = 30;
const REDRAW_MS = 100;

/** A progress line on standard error, where that is a terminal. */
export class Progress {
  private readonly startMs = performance.now();
  private drawnMs = -Infinity;
  private done = 0;

  /** With no total it only counts. */
  constructor(private readonly total?: number) {}

  step(): void {
    const { total } = this;
    const nowMs = performance.now();
    this.done++;
    if (!process.stderr.isTTY || nowMs - this.drawnMs < REDRAW_MS) return;
    this.drawnMs = nowMs;
    if (total === undefined) return this.show(`${this.done} runs`);
    const bar = '█'.repeat(Math.floor((BAR_LENGTH * this.done) / total)).padEnd(BAR_LENGTH, '░');
    const leftSeconds = Math.ceil((((nowMs - this.startMs) / this.done) * (total - this.done)) / 1000);
    this.show(`${bar} ${this.done}/${total}, ${leftSeconds} s left`);
  }

  clear(): void {
    if (process.stderr.isTTY) this.show('');
  }

  private show(line: string): void {
    process.stderr.write(`\r${line}\x1b[K`);
  }
}
