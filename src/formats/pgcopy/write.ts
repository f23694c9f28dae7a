import type { Encoder, OutputTable } from '../../base/format.js';
import type { Sink } from '../../base/io/sink.js';
import type { Options } from '../../base/options.js';
import { type Batch, Kind } from '../../base/table/batch.js';
import { originOf } from '../../values/marks.js';
import { meaningOf } from '../../values/meaning.js';
import { ColumnSample, sampleRows } from '../../values/sample.js';
import { byteClass, EscapingEncoder } from '../common/escaping-encoder.js';
import { writeHeader } from '../common/write-header.js';

/** Only the escapes that PostgreSQL and MySQL both know, and MySQL's for NUL, which PostgreSQL cannot hold. */
const ESCAPES: Record<number, string> = { 0: '\\0', 9: '\\t', 10: '\\n', 13: '\\r', 92: '\\\\' };
const SPECIAL = byteClass(/[\0\t\n\r\\]/);

interface Settings {
  /** For each column, whether an empty cell is null. */
  emptyIsNull?: readonly boolean[];
}

class CopyEncoder extends EscapingEncoder {
  constructor(private readonly emptyIsNull: readonly boolean[]) {
    super({ start: '', between: '\t', end: '\n', empty: '\n' }, SPECIAL);
  }

  protected override openCell({ kinds }: Batch, cell: number, column: number): void {
    if (this.start === this.end && (kinds?.[cell] === Kind.Null || this.emptyIsNull[column])) this.put('\\N');
  }

  protected escape(at: number): number {
    this.put(ESCAPES[this.bytes[at]]);
    return at + 1;
  }
}

export function createEncoder({ emptyIsNull = [] }: Settings): Encoder {
  return new CopyEncoder(emptyIsNull);
}

/**
 * Writes the text format of PostgreSQL's COPY. A database refuses empty text as a number, a date or a boolean, so where
 * the input cannot tell empty from null, an empty cell is null unless its column is seen to hold text.
 */
export async function write(table: OutputTable, sink: Sink, options: Options): Promise<void> {
  const { header } = table;
  if (table.hasHeader && header.length > 0 && !options.omitHeader) await writeHeader(table, createEncoder({}), sink);
  const knowsNulls = table.format === 'pgcopy' || options.bareNull || options.infer === false;
  const isOpen = header.map((_, column) => !knowsNulls && originOf(table, column) === 'text');
  if (!isOpen.includes(true)) return table.encode({}, sink);
  const { sample, batches } = await sampleRows(table, options, { willShare: true });
  const holdsText = (column: number): boolean =>
    !new ColumnSample(sample, column).isEmpty &&
    meaningOf(table, [{ shape: table, batches: sample }], column, options).order === 'text';
  const settings: Settings = { emptyIsNull: isOpen.map((open, column) => open && !holdsText(column)) };
  await table.encode(settings, sink, batches);
}
