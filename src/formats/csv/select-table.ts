// `--table N`: the text of one table among several, as a source that starts at its header and ends with its last row.

import { usageError } from '../../base/errors.js';
import { Lookahead } from '../../base/io/lookahead.js';
import { type Sample, takeSample } from '../../base/io/sample.js';
import type { ByteSource } from '../../base/io/source.js';
import { DEFAULT_MAX_RECORD_SIZE } from '../../base/limits.js';
import { option, optionTaking } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { plural, quoted } from '../../base/text.js';
import type { TableShape } from '../../layout/next-table.js';
import type { Row } from '../../layout/row.js';
import { findEnd, findNext, type ListedTable, shapeAt } from '../../layout/tables.js';
import { offsetOfLine, splitLines } from './detect/frame.js';
import { findTables } from './detect/layout.js';
import { splitRows } from './detect/split.js';
import type { DialectGuess } from './dialect.js';
import type { CsvOrigin } from './plan.js';

/** Text, and where in the input it starts. */
export interface TextPart {
  source: Lookahead;
  origin: CsvOrigin;
}

export interface Selection extends TextPart {
  /** The options to read the selected table with. */
  options: Options;
  /** All the tables that start in the first sample. */
  tables: ListedTable[];
  /** Whether that sample was the whole input. */
  isWhole: boolean;
}

/** What is known of a table before its bytes are passed on. Lines count from where its text stands. */
interface Extent {
  /** Absent if the table takes all that is left. */
  shape?: TableShape;
  headerLine: number;
  endLine?: number;
}

/** Passes on the bytes of one table, and leaves those after it in the upstream. It holds one sample at a time. */
class TableSource implements ByteSource {
  /** Whether something follows the table. Known once it has been read. */
  hasMore = false;
  /** The bytes at the front of the upstream that are known to be the table's. */
  private cleared = 0;
  private isAtStart = true;
  private isEnded = false;

  constructor(
    private readonly upstream: TextPart,
    private readonly dialect: DialectGuess,
    private readonly options: Options,
    private readonly extent: Extent,
  ) {}

  async read(into: Uint8Array): Promise<number> {
    const { source } = this.upstream;
    for (let least = source.bytes.length; this.cleared === 0 && !this.isEnded; ) {
      const sample = await takeSample(source, this.options, least);
      this.cleared = this.clear(sample);
      least = 2 * sample.bytes.length;
      if (this.cleared > 0) this.isAtStart = false;
      else await source.fill(sample.bytes.length + 1);
    }
    const count = this.cleared && (await source.read(into.subarray(0, Math.min(into.length, this.cleared))));
    this.cleared -= count;
    return count;
  }

  close(): void | Promise<void> {
    return this.upstream.source.close();
  }

  /** The number of the sample's first bytes that are the table's; 0 if it takes a longer sample to tell. */
  private clear(sample: Sample): number {
    const { upstream, options, extent } = this;
    const { shape, headerLine } = extent;
    const { length } = sample.bytes;
    let { endLine } = extent;
    if (shape && endLine === undefined) {
      const rows = rowsOf(sample, this.isAtStart ? headerLine : 0, this.dialect, options);
      // The header and the first row always belong to the table. A later sample starts with the last row that was
      // judged, so that a blank line after that row is seen.
      const given = this.isAtStart ? 2 : 1;
      const { index, boundary } = findEnd(rows, Math.min(given, rows.length), shape, sample.isWhole);
      if (boundary) endLine = rows[index].line;
      else if (!sample.isWhole && index > 1) return advance(upstream, sample, rows[index - 1].line, options);
      // A record that outgrows the limit is passed on, for the decoder to refuse.
      else if (!sample.isWhole && length <= 2 * DEFAULT_MAX_RECORD_SIZE) return 0;
    }
    this.hasMore = endLine !== undefined;
    this.isEnded = this.hasMore || sample.isWhole;
    return endLine === undefined ? length : advance(upstream, sample, endLine, options);
  }
}

function rowsOf(sample: Sample, from: number, dialect: DialectGuess, options: Options): Row[] {
  const lines = splitLines(sample, sample.bytes.length, options.newline);
  return splitRows({ ...lines, from }, { ...dialect, comment: options.comment });
}

/** Moves a part's origin past the first `lines` of its sample, and returns their size. */
function advance(part: TextPart, { bytes }: Sample, lines: number, { newline }: Options): number {
  const size = offsetOfLine(bytes, lines, newline);
  part.origin = { ...part.origin, byte: part.origin.byte + size, line: part.origin.line + lines };
  return size;
}

/** The table that `options.table` asks for. `text` is not used again. */
export async function selectTable(text: TextPart, options: Options): Promise<Selection> {
  if (!/^[1-9]\d*$/.test(String(options.table))) {
    throw usageError(
      `${option('table')} takes a position for delimited input, not ${quoted(String(options.table))}`,
      'sniff lists the tables',
    );
  }
  const wanted = Number(options.table);
  const { file } = text.origin;
  const tooFew = (count: number) =>
    usageError(
      `${option('table', wanted)}: ${file} holds only ${plural(count, 'table')}`,
      `${optionTaking('skipLines', 'N')} starts at any line`,
    );
  let sample = await takeSample(text.source, options);
  const { found, tables } = findTables(sample, text.origin, options);
  const { dialect } = found;
  const { isWhole } = sample;
  if (wanted === 1 && (tables.length === 0 || (tables.length === 1 && sample.isWhole)))
    return { ...text, options, tables, isWhole };
  if (tables.length === 0 || (wanted > tables.length && sample.isWhole)) throw tooFew(tables.length);

  let position = Math.min(wanted, tables.length);
  const listed = tables[position - 1];
  const { line } = listed.rows[0];
  // The first table keeps the lines above it, for their notice and for `--skip-lines`.
  const isFirst = wanted === 1 && line === found.rows[0]?.line;
  const skipped = isFirst ? 0 : line;
  text.source.skip(advance(text, sample, skipped, options));
  const shape = listed.isRest ? undefined : shapeAt(listed.rows, 0);
  let table = new TableSource(text, dialect, options, {
    shape,
    headerLine: line - skipped,
    endLine: listed.end && listed.end - skipped,
  });

  for (const spare = Buffer.allocUnsafe(64 * 1024); position < wanted; position++) {
    while ((await table.read(spare)) > 0);
    if (!table.hasMore) throw tooFew(position);
    sample = await takeSample(text.source, options);
    const rows = rowsOf(sample, 0, dialect, options);
    const { start, isRest } = findNext(rows, 0);
    text.source.skip(advance(text, sample, rows[start]?.line ?? 0, options));
    table = new TableSource(text, dialect, options, {
      shape: isRest ? undefined : shapeAt(rows, start),
      headerLine: 0,
    });
  }
  const own = isFirst ? options : { ...options, skipLines: 0, delimiter: dialect.delimiter };
  return { source: new Lookahead(table, text.source.pace), origin: text.origin, options: own, tables, isWhole };
}
