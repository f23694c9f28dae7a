import { isAscii } from 'node:buffer';
import { CsvjetError, isDataFault } from '../../base/errors.js';
import type { SeekableFile } from '../../base/io/input.js';
import { sourceAt } from '../../base/io/input.js';
import { Lookahead } from '../../base/io/lookahead.js';
import { openText } from '../../encoding/decode.js';
import type { CsvDecoder } from '../../formats/csv/decoder.js';
import { createDecoder } from '../../formats/csv/open.js';
import type { CsvReader } from '../../formats/csv/reader.js';
import { describeFile, describeReading, outlastTimeStamp } from './identity.js';
import { type Checkpoint, type IndexFacts, RowIndex } from './row-index.js';
import { type RowSource, Scout } from './scout.js';

/** The distance between checkpoints. A look-up scans half of it on average; each one costs 32 bytes. */
const SPACING = 128 * 1024;

function rowSource(decoder: CsvDecoder, read: (into: Uint8Array) => Promise<number>): RowSource {
  return {
    decoder,
    async *read({ columns, limit = Infinity }) {
      decoder.select(columns);
      for (decoder.limit = limit; !decoder.isDone; ) {
        const batch = decoder.next();
        if (batch) yield batch;
        else if (!decoder.isDone) decoder.commit(await read(decoder.space()));
      }
    },
  };
}

/** Scans to the next place for a checkpoint, and returns it unless it will not do. */
async function nextCheckpoint(scout: Scout, repairs: boolean): Promise<Checkpoint | undefined> {
  const { decoder } = scout.source;
  await scout.pass(Infinity, decoder.position.byte + SPACING);
  // Repair heeds a blank line before a row, which it cannot see after a seek. Between two adjacent rows there is none.
  if (repairs) await scout.pass(1, Infinity);
  const checkpoint = { ...decoder.position, kept: scout.kept };
  if (decoder.isEnded) return undefined;
  if (repairs) await scout.pass(1, Infinity);
  return !repairs || scout.lastRowAt === checkpoint.byte ? checkpoint : undefined;
}

/**
 * Scans a reader's file, and leaves the reader where it is. The checkpoints end at a fault, and where the text turns
 * out not to be UTF-8; whoever reads on from the last one meets the same as a scan from the start would.
 */
export async function buildIndex(
  reader: CsvReader,
  file: SeekableFile,
  signal = reader.events.signal,
): Promise<RowIndex> {
  const { name } = reader.input;
  const { start } = reader.plan;
  const [options, events] = [reader.options, reader.events.muted()];
  await outlastTimeStamp(file);
  const facts: IndexFacts = {
    source: describeFile(file),
    reading: describeReading(reader),
    asciiLength: 0,
    transcoded: false,
    totals: null,
  };
  const source = new Lookahead(sourceAt(file, 0));
  const text = await openText({ name, source, file }, options, events);

  let offset = text.bomLength;
  async function read(into: Uint8Array): Promise<number> {
    signal?.throwIfAborted();
    const bytes = into.subarray(0, await text.source.read(into));
    if (facts.asciiLength === offset) {
      facts.asciiLength += isAscii(bytes) ? bytes.length : bytes.findIndex((byte) => byte > 0x7f);
    }
    offset += bytes.length;
    return bytes.length;
  }
  const scratch = Buffer.alloc(Math.min(start.byte, SPACING));
  while (offset < start.byte && (await read(scratch.subarray(0, start.byte - offset))) > 0);

  const scout = new Scout(rowSource(createDecoder(reader.plan, options, events), read), options);
  const { decoder } = scout.source;
  const checkpoints: Checkpoint[] = [{ ...start, kept: 0 }];
  try {
    while (!decoder.isEnded) {
      const checkpoint = await nextCheckpoint(scout, options.onError === 'repair');
      if (checkpoint && (text.isVerbatim || checkpoint.byte <= facts.asciiLength)) checkpoints.push(checkpoint);
    }
    facts.totals = { kept: scout.kept, dropped: decoder.position.row - scout.kept - scout.empty };
  } catch (error) {
    if (!(error instanceof CsvjetError && isDataFault(error))) throw error;
  }
  facts.transcoded = !text.isVerbatim;
  return RowIndex.create(facts, checkpoints);
}
