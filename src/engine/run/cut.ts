// `--bytes`, `--part` and `--index`: which part of the input a run reads, and the way there.

import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import type { InputSpec } from '../../base/io/input.js';
import { byHost, option } from '../../base/mention.js';
import type { Options, SelectOptions } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { isDelimited } from '../../formats/csv/open.js';
import type { Range } from '../../steps/range.js';
import type { RowIndex } from '../index/row-index.js';
import type { Source } from '../input/sources.js';
import { hasTrait } from '../registry.js';
import type { ChunkRunner } from './chunk-runner.js';
import type { TextReader } from './text-reader.js';

const rowRange = (): string => byHost('--rows', `${option('skip')} with ${option('limit')}`);

/** The records that start at offset `start` or later and before `end`. */
interface Span {
  start: number;
  end: number;
}

/** Why the rows of some inputs cannot be reached by their offsets in a file. */
export function whyNotSeekable([{ opened, shape }, ...others]: readonly Source[]): string {
  const text = opened?.table.decoding?.text;
  if (others.length > 0 || !opened) return 'there are several inputs';
  if (!text || !isDelimited(opened.table)) return `the input is ${shape.format}, not delimited text`;
  const { compression, file, size } = opened.input;
  if (compression) return `the input is compressed with ${compression}`;
  if (!file) return size === 0 ? 'the input is empty' : 'the input is a stream, not a file';
  if (text.isVerbatim) return 'the input is a descriptor without a name';
  return text.encoding === 'utf-8'
    ? 'the table is only a part of its file'
    : `the input is ${text.encoding}, not UTF-8`;
}

/** The bounds of a part of the whole numbers from `from` up to `to`. The last part has no end. */
function partOf({ index, count }: NonNullable<SelectOptions['part']>, from: number, to: number): Span {
  const bound = (parts: number): number => from + Number((BigInt(to - from) * BigInt(parts)) / BigInt(count));
  return { start: bound(index), end: index + 1 === count ? Infinity : bound(index + 1) };
}

/** A part of the input: by offsets, or by rows where the input cannot be cut by size. */
export class Cut {
  constructor(
    private readonly sources: readonly Source[],
    readonly bytes: Span | undefined,
    readonly rows: Range | undefined,
    readonly index: RowIndex | undefined,
  ) {}

  /**
   * Brings a reader from its first row to the first of the cut, and with an index near to the first of the range. The
   * rows before are judged as ever, so a fault among them is an error. `readOn` runs up to the decoder's `stop`.
   */
  async enter(reader: TextReader, runner: ChunkRunner, readOn: () => AsyncIterable<Batch>): Promise<void> {
    const { index, bytes: { start, end } = { start: 0, end: Infinity } } = this;
    const { decoder } = reader;
    function jump(key: 'byte' | 'kept', value: number): void {
      const checkpoint = index?.at(Math.min(index.find(key, value), index.find('byte', end)));
      if (!index || !checkpoint || checkpoint.byte <= decoder.position.byte) return;
      reader.seek(checkpoint, checkpoint.byte > index.facts.asciiLength);
      runner.passed = checkpoint.kept;
    }
    if (start > 0) {
      jump('byte', start);
      [decoder.stop, runner.cut.skip] = [start, Infinity];
      for await (const _ of readOn());
      runner.cut.skip = 0;
    }
    decoder.stop = end;
    if (!runner.isRangeAtSource || decoder.isEnded || runner.range.skip === 0) return;
    // The way ends right after the last skipped row, so that bad rows after it are reported, index or not.
    const goal = runner.passed + runner.range.skip;
    jump('kept', goal - 1);
    runner.range.skip = goal - runner.passed;
  }

  /** Serves `--bytes` for a format whose rows know their offsets, but whose reader cannot stop at one. */
  async *within(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
    const { bytes } = this;
    if (!bytes) return yield* batches;
    for await (const batch of batches) {
      const { origins, rowCount } = batch;
      if (origins.byte(0) === undefined) throw refuseBytes(this.sources);
      const [from, to] = [bytes.start, bytes.end].map((offset) => {
        let row = 0;
        while (row < rowCount && (origins.byte(row) ?? 0) < offset) row++;
        return row;
      });
      if (to > from) yield batch.slice(from, to);
      if (to < rowCount) return;
    }
  }
}

function refusal([{ shape }]: readonly Source[], message: string, hint: string): CsvjetError {
  return new CsvjetError('usage', message, { file: shape.file, hint });
}

function refuseBytes(sources: readonly Source[]): CsvjetError {
  return refusal(
    sources,
    `${option('bytes')} needs offsets in one delimited file: ${whyNotSeekable(sources)}`,
    `${rowRange()} and ${option('part')} work on it`,
  );
}

function checkBytes(sources: readonly Source[], events: Events): void {
  const [{ opened, shape, isDecoded }] = sources;
  const hasOffsets =
    isDecoded || shape.header.length === 0 || (hasTrait(shape.format, 'json') && hasTrait(shape.format, 'appendable'));
  if (sources.length > 1 || !hasOffsets) throw refuseBytes(sources);
  const text = opened?.table.decoding?.text;
  if (!text || text.isVerbatim) return;
  const message = `the offsets of ${option('bytes')} count the text as UTF-8, not the bytes of ${text.encoding}`;
  events.tell({
    code: 'transcoded-offsets',
    file: shape.file,
    message,
    hint: `${option('part')} and ${rowRange()} do not depend on the encoding`,
  });
}

/** Inputs that cannot be cut by size take a first pass to count their rows, so they must be there for a second. */
function checkCountable(specs: readonly InputSpec[], sources: readonly Source[], events: Events): void {
  if (!specs.every((spec) => ('path' in spec ? host().files.status(spec.path)?.kind === 'file' : 'open' in spec))) {
    const message = `${option('part')} needs the size of the input, but a pipe or a stream can neither seek nor be read twice`;
    throw refusal(sources, message, `save it and name the file, or cut it with ${rowRange()} or ${option('bytes')}`);
  }
  if (events.reject && !sources.every(({ isDecoded }) => isDecoded)) {
    const message = `${option('part')} and ${option('onReject')} would repeat bad rows in each part: ${whyNotSeekable(sources)}`;
    throw refusal(sources, message, 'convert the input to one CSV file first');
  }
}

async function findIndex(sources: readonly Source[], options: Options, events: Events): Promise<RowIndex | undefined> {
  const [{ opened, shape, extent }] = sources;
  const file = opened?.input.file;
  if (sources.length === 1 && extent && file?.path !== undefined && opened && isDelimited(opened.table)) {
    return (await import('../index/sidecar.js')).loadIndex({ plan: opened.table.plan, file, options, events });
  }
  if (sources.some((source) => source.shape.header.length > 0)) {
    const message = `scanning without an index: ${whyNotSeekable(sources)}`;
    const hint = `${option('index')} serves one uncompressed, delimited file in UTF-8, which csvjet convert writes`;
    events.tell({ code: 'no-index', file: shape.file, message, hint });
  }
  return undefined;
}

/** Resolves the options. `count` reads the inputs once more, for the number of their rows. */
export async function findCut(
  specs: readonly InputSpec[],
  sources: readonly Source[],
  count: () => Promise<number>,
  options: Options,
  events: Events,
): Promise<Cut> {
  const { part, bytes } = options;
  const extent = sources.length === 1 ? sources[0].extent : undefined;
  let span = bytes && { start: bytes.start, end: bytes.end ?? Infinity };
  let rows: Range | undefined;
  if (bytes) checkBytes(sources, events);
  if (part && extent) span = partOf(part, extent.start.byte, Math.max(extent.end, extent.start.byte));
  else if (part && part.count > 1 && sources.some(({ shape }) => shape.header.length > 0)) {
    checkCountable(specs, sources, events);
    const { start, end } = partOf(part, 0, await count());
    rows = { skip: start, limit: end - start };
  }
  return new Cut(sources, span, rows, options.index ? await findIndex(sources, options, events) : undefined);
}
