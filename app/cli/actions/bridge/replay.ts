import { createReadStream } from 'node:fs';
import { RecordingReader } from '../../../../hw-bridge/recording.js';
import { RotorSession } from '../../../../hw-bridge/session.js';
import { TextStream } from '../../../../sim/formats/text.js';
import { fileError } from '../../../node/file-errors.js';
import { twinOf, type TwinFlags } from './flags.js';
import { note } from './live.js';
import { summaryPrinter } from './summary.js';

/** Far above any record. It keeps a file of another kind from being gathered as one line. */
const MAX_LINE_LENGTH = 1 << 16;

export async function replay(file: string, flags: TwinFlags): Promise<void> {
  const session = new RotorSession(twinOf(flags));
  const printSummary = summaryPrinter(session, flags);
  const reader = new RecordingReader(file);
  const play = (line: string): void => {
    const reading = reader.read(line);
    if (reading) session.play(reading);
  };

  const text = new TextStream(file);
  let rest = '';
  try {
    for await (const chunk of createReadStream(file)) {
      const lines = (rest + text.push(chunk)).split('\n');
      rest = lines.at(-1)!.length > MAX_LINE_LENGTH ? '' : lines.pop()!;
      lines.forEach(play);
    }
  } catch (error) {
    throw fileError(error, 'read', file);
  }
  (rest + text.push(new Uint8Array(), true)).split('\n').forEach(play);
  await session.close();
  if (session.state.error) throw session.state.error;
  printSummary();
  if (reader.end().cutShort) note('The recording ends in part of a record, which was left out.');
}
