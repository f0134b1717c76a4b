import type { Observable } from 'rxjs';
import { eventCsv, eventLines } from '../../../sim/formats/traces/records.js';
import { OutputFile } from '../../node/output-file.js';
import type { RunOutput, RunSource } from './output.js';

export interface TraceOptions {
  readonly events?: string;
  readonly vcd?: string;
  readonly vcdWires?: boolean;
  readonly trace?: string;
  readonly csv?: string;
  readonly html?: string;
}

function streamedOutput(file: OutputFile, text$: Observable<string>): RunOutput {
  // RxJS would report an error in a subscriber later and elsewhere, so it is kept for `commit`.
  const errors: unknown[] = [];
  const subscription = text$.subscribe({
    next(text) {
      try {
        if (errors.length === 0) file.write(text);
      } catch (error) {
        errors.push(error);
      }
    },
    error: (error) => errors.push(error),
  });
  return {
    commit() {
      if (errors.length > 0) throw errors[0];
      file.commit();
    },
    discard() {
      subscription.unsubscribe();
      file.discard();
    },
  };
}

export function traceOutputs({ streams, inputs }: RunSource, options: TraceOptions): RunOutput[] {
  const outputs: RunOutput[] = [];
  if (options.events) outputs.push(streamedOutput(new OutputFile(options.events, inputs), eventLines(streams)));
  if (options.csv) outputs.push(streamedOutput(new OutputFile(options.csv, inputs), eventCsv(streams)));
  return outputs;
}
