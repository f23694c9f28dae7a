import type { CsvReader } from '../../formats/csv/reader.js';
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

/**
 * Makes a reader that is at its first row deliver just `span`. The rows before it are judged as ever, so a fault among
 * them is an error, but they have no notices or rejects. The index, if there is one, only shortens the way.
 */
export async function enterSpan(reader: CsvReader, { start, end, skip }: Span, index?: RowIndex): Promise<void> {
  const scout = new Scout(reader, reader.options);
  function jump(key: 'byte' | 'kept', value: number): void {
    if (!index) return;
    const number = Math.min(index.find(key, value), index.find('byte', end));
    if (index.at(number).byte <= reader.decoder.position.byte) return;
    seekCheckpoint(reader, index, number);
    scout.kept = index.at(number).kept;
  }
  reader.mute(true);
  jump('byte', start);
  await scout.pass(Infinity, start);
  const goal = scout.kept + skip;
  // The way ends right after the last skipped row, so that bad rows after it are reported, index or not.
  if (!reader.decoder.isEnded) jump('kept', goal - 1);
  await scout.pass(goal - scout.kept, end);
  reader.mute(false);
}
