/** Over four hours at 1800 rpm. */
export const MAX_EDGES = 500_000;

export interface CaptureOptions {
  /** A logic channel, or a log's column or label. */
  readonly channel?: string;
  /** The unit of the file's times, in place of what the file says. */
  readonly unit?: string;
  /** Edges a turn; 1 by default. */
  readonly magnets?: number;
}

/** The falling edges of one sensor. */
export interface Capture {
  readonly form: 'Saleae CSV' | 'sigrok CSV' | 'DSView CSV' | 'logic CSV' | 'VCD' | 'serial log';
  /** Empty for a log of bare numbers. */
  readonly channel: string;
  /** In order, on the file's own clock. */
  readonly edgeSeconds: readonly number[];
  /** The edges, by index, that follow a hole in a log. The sensor is not to blame for their gaps. */
  readonly afterHoles: ReadonlySet<number>;
  /** Boot text and damaged lines. */
  readonly skippedLines: number;
}

/** Reads one form of capture. */
export interface FormReader {
  line(text: string, line: number): void;
  end(): Capture;
}
