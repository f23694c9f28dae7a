import type { CsvReader } from '../csv/reader.js';
import type { RowIndex } from './row-index.js';
import { Scout } from './scout.js';

/** The rows of the records that start at offset `start` or later and before `end`, less the first `skip` of those. */
export interface Span {
  start: number;
  end: number;
  skip: number;
}

/** Puts a reader at checkpoint `number`. */
export function seekCheckpoint(reader: CsvReader, index: RowIndex, number: number): void {
  const checkpoint = index.at(number);
  reader.seek(checkpoint, checkpoint.byte > index.facts.asciiLength);
}

/** Passes over rows in silence, as `Scout.pass` does, and returns how many. */
async function passOver(reader: CsvReader, rows: number, stop: number): Promise<number> {
  const { decoder } = reader;
  if (rows === 0 || decoder.position.byte >= stop) return 0;
  const source = reader.remainder();
  const scout = new Scout(reader, decoder.position, source);
  await scout.pass(rows, stop);
  source.unread(scout.decoder.unread);
  decoder.restart(scout.decoder.position);
  // The end of the table lies before the range, and is not this run's to report.
  if (scout.decoder.isEnded) decoder.stop = 0;
  return scout.kept;
}

/** Makes a reader that is at its first row deliver just `span`. The index, if there is one, only shortens the way. */
export async function enterSpan(reader: CsvReader, { start, end, skip }: Span, index?: RowIndex): Promise<void> {
  const { decoder } = reader;
  let kept = 0;
  function jump(key: 'byte' | 'kept', value: number): void {
    if (!index) return;
    const number = Math.min(index.find(key, value), index.find('byte', end));
    if (index.at(number).byte <= decoder.position.byte) return;
    seekCheckpoint(reader, index, number);
    ({ kept } = index.at(number));
  }
  decoder.stop = end;
  jump('byte', start);
  kept += await passOver(reader, Infinity, start);
  const goal = kept + skip;
  // The way ends right after the last skipped row, so that bad rows after it are reported, index or not.
  jump('kept', goal - 1);
  await passOver(reader, goal - kept, decoder.stop);
}
