import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import type { Options, SelectOptions } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { deriveTable, type Table } from '../../base/table/table.js';
import { plural } from '../../base/text.js';
import type { CsvReader } from '../../formats/csv/reader.js';
import { countRows, sliceRows, type TableInputs } from '../range.js';
import type { RowIndex } from './row-index.js';
import { enterSpan, type Span } from './seek.js';

type Part = NonNullable<SelectOptions['part']>;

/** The index that `selectRange` found for a reader whose rows are all wanted, so that counting need not look for it again. */
const wholeIndexes = new WeakMap<CsvReader, RowIndex>();

const readerOf = (table: Table): CsvReader | undefined => table.csv ?? table.unfiltered;

/** Why a table's rows cannot be reached by their offsets in a file. */
export function whyNotSeekable(table: Table, inputCount = 1): string {
  const reader = readerOf(table);
  if (inputCount > 1) return 'there are several inputs';
  if (!reader) return `the input is ${table.format}, not delimited text`;
  const { compression, file, size } = reader.input;
  if (compression) return `the input is compressed with ${compression}`;
  if (!file) return size === 0 ? 'the input is empty' : 'the input is a stream, not a file';
  return reader.file ? 'the input is a descriptor without a name' : `the input is ${reader.text.encoding}, not UTF-8`;
}

async function findIndex(table: Table, events: Events, inputs?: TableInputs): Promise<RowIndex | undefined> {
  const reader = readerOf(table);
  if (reader?.file?.path !== undefined) {
    return (await import('./sidecar.js')).loadIndex(reader, reader.file);
  }
  if (table.header.length > 0) {
    const message = `scanning without an index: ${whyNotSeekable(table, inputs?.specs.length)}`;
    const hint = '--index serves one uncompressed, delimited file in UTF-8, which csvjet convert writes';
    events.tell({ code: 'no-index', file: table.file, message, hint });
  }
  return undefined;
}

/** The bounds of a share of the whole numbers from `from` up to `to`. The last share has no end. */
function share({ index, count }: Part, from: number, to: number): [number, number] {
  const bound = (shares: number): number => from + Number((BigInt(to - from) * BigInt(shares)) / BigInt(count));
  return [bound(index), index + 1 === count ? Infinity : bound(index + 1)];
}

function refusal(table: Table, message: string, hint: string): CsvjetError {
  return new CsvjetError('usage', message, { file: table.file, hint });
}

/** The rows of a share of inputs that cannot be cut by size. It takes a first pass to count them. */
async function shareOfRows(
  table: Table,
  part: Part,
  options: Options,
  events: Events,
  inputs?: TableInputs,
): Promise<number[]> {
  if (part.count === 1) return [0, Infinity];
  if (!inputs?.specs.every((spec) => 'path' in spec && host().files.status(spec.path)?.kind === 'file')) {
    throw refusal(
      table,
      '--part needs the size of the input, but a pipe or a stream can neither seek nor be read twice',
      'save it and name the file, or cut it with --rows or --bytes',
    );
  }
  if (events.reject && !readerOf(table)) {
    const message = `--part and --rejects would repeat bad rows in each share: ${whyNotSeekable(table, inputs.specs.length)}`;
    throw refusal(table, message, 'convert the input to one CSV file first');
  }
  const quiet = events.muted();
  const again = await inputs.open(quiet);
  try {
    return share(part, 0, await countRows(again, options, quiet));
  } finally {
    await again.close();
  }
}

/** Serves `--bytes` for a format whose rows know their offsets, but whose reader cannot stop at one. */
function filterBytes(table: Table, { start, end }: Span, inputCount = 1): Table {
  const refuse = (): CsvjetError =>
    refusal(
      table,
      `--bytes needs offsets in one delimited file: ${whyNotSeekable(table, inputCount)}`,
      '--rows and --part work on it',
    );
  if (inputCount > 1) throw refuse();
  if (table.header.length > 0 && table.format !== 'jsonl') throw refuse();
  function rowsBefore({ origins, rowCount }: Batch, offset: number): number {
    if (origins.byte(0) === undefined) throw refuse();
    let row = 0;
    while (row < rowCount && (origins.byte(row) ?? 0) < offset) row++;
    return row;
  }
  return deriveTable(table, {
    async *read({ columns } = {}) {
      for await (const batch of table.read({ columns })) {
        const [from, to] = [rowsBefore(batch, start), rowsBefore(batch, end)];
        if (to > from) yield batch.slice(from, to);
        if (to < batch.rowCount) return;
      }
    },
  });
}

function warnOfTranscoding({ text, plan, events }: CsvReader): void {
  if (text.isVerbatim) return;
  events.tell({
    code: 'transcoded-offsets',
    file: plan.file,
    message: `the offsets of --bytes count the text as UTF-8, not the bytes of ${text.encoding}`,
    hint: '--part and --rows do not depend on the encoding',
  });
}

/** See `selectRows`. Only the rows of the range have their notices told and are given to the rejects. */
export async function selectRange(
  table: Table,
  options: Options,
  events: Events,
  inputs?: TableInputs,
): Promise<Table> {
  const { bytes, part, skip = 0 } = options;
  let { limit = Infinity } = options;
  const reader = readerOf(table);
  const span: Span = { start: bytes?.start ?? 0, end: bytes?.end ?? Infinity, skip };
  if (part && reader?.file) {
    const { byte } = reader.plan.start;
    [span.start, span.end] = share(part, byte, Math.max(reader.file.size, byte));
  } else if (part && table.header.length > 0) {
    const [first, end] = await shareOfRows(table, part, options, events, inputs);
    span.skip += first;
    limit = Math.max(Math.min(limit, end - span.skip), 0);
  }
  const index = options.index ? await findIndex(table, events, inputs) : undefined;
  if (!reader) return sliceRows(bytes ? filterBytes(table, span, inputs?.specs.length) : table, span.skip, limit);

  if (!bytes && !part && skip === 0) {
    if (index) wholeIndexes.set(reader, index);
  } else if (limit > 0) await enterSpan(reader, span, index);
  if (bytes) warnOfTranscoding(reader);
  return sliceRows(table, 0, limit);
}

/** The number of rows of a whole table, if its index knows it and no rejects are waiting for a scan. */
export function indexedCount(table: Table, events: Events): number | undefined {
  const reader = readerOf(table);
  const totals = reader && wholeIndexes.get(reader)?.facts.totals;
  if (!totals || (totals.dropped > 0 && events.reject)) return undefined;
  if (totals.dropped > 0) {
    const message = `the count leaves out ${plural(totals.dropped, 'bad row')}`;
    events.tell({ code: 'skipped-row', file: table.file, message, hint: '--rejects FILE saves such rows' });
  }
  return totals.kept;
}
