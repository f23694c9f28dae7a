// `--table N`: the text of one table among several, as a source that starts at its header and ends with its last row.
import { usageError } from '../../base/errors.js';
import { Lookahead } from '../../base/io/lookahead.js';
import { type Sample, takeSample } from '../../base/io/sample.js';
import type { ByteSource } from '../../base/io/source.js';
import { DEFAULT_MAX_RECORD_SIZE } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import { plural, quoted } from '../../base/text.js';
import { offsetOfLine, splitLines } from './detect/frame.js';
import { locate } from './detect/layout.js';
import type { TableShape } from './detect/next-table.js';
import { type Row, splitRows } from './detect/split.js';
import { findEnd, findNext, listTables, shapeAt } from './detect/tables.js';
import type { DialectGuess } from './dialect.js';
import type { CsvOrigin } from './open.js';

/** Text, and where in the input it starts. */
export interface TextPart {
  source: Lookahead;
  origin: CsvOrigin;
}

/** Passes on the bytes of one table, and leaves those after it in the upstream. It holds one sample at a time. */
class TableSource implements ByteSource {
  /** Whether something follows the table. Known once it has been read. */
  hasMore = false;
  /** The bytes at the front of the upstream that are known to be the table's. */
  private cleared = 0;
  /** The rows at the front that are not judged: the header and the first row, and later the last row that was. */
  private given = 2;
  private isEnded = false;

  constructor(
    private readonly upstream: TextPart,
    private readonly dialect: DialectGuess,
    private readonly options: Options,
    /** Absent if the table takes all that is left. */
    private readonly shape?: TableShape,
    /** Its number of lines, if that is known. */
    private readonly lineCount?: number,
  ) {}

  async read(into: Uint8Array): Promise<number> {
    const { source } = this.upstream;
    if (this.cleared === 0 && !this.isEnded) await this.clear();
    if (this.cleared === 0) return 0;
    const count = await source.read(into.subarray(0, Math.min(into.length, this.cleared)));
    this.cleared -= count;
    return count;
  }

  close(): void | Promise<void> {
    return this.upstream.source.close();
  }

  private async clear(): Promise<void> {
    const { upstream, options, shape } = this;
    const { maxRecordSize = DEFAULT_MAX_RECORD_SIZE } = options;
    for (let least = upstream.source.bytes.length; ; ) {
      const sample = await takeSample(upstream.source, options, least);
      const rows = shape && this.lineCount === undefined ? rowsOf(sample, this.dialect, options) : [];
      const end = shape && findEnd(rows, Math.min(this.given, rows.length), shape, sample.isWhole);
      const lineCount = this.lineCount ?? (end?.boundary && rows[end.index].line);
      this.hasMore = lineCount !== undefined;
      this.isEnded = this.hasMore || sample.isWhole;
      // The last row that was judged stays, to show whether a blank line follows it.
      const kept = end && end.index >= this.given ? rows[end.index - 1].line : 0;
      if (
        lineCount === undefined &&
        (!shape || sample.isWhole || (kept === 0 && sample.bytes.length > 2 * maxRecordSize))
      ) {
        this.cleared = sample.bytes.length;
      } else this.cleared = advance(upstream, sample, lineCount ?? kept, options);
      if (this.cleared > 0 || this.isEnded) {
        this.given = 1;
        return;
      }
      least = 2 * sample.bytes.length;
      await upstream.source.fill(sample.bytes.length + 1);
    }
  }
}

function rowsOf(sample: Sample, dialect: DialectGuess, options: Options): Row[] {
  const lines = splitLines(sample, sample.bytes.length, options.newline);
  return splitRows({ ...lines, from: 0 }, { ...dialect, comment: options.comment });
}

/** Moves a part's origin past the first `lines` of its sample, and returns their size. */
function advance(part: TextPart, { bytes }: Sample, lines: number, { newline }: Options): number {
  const size = offsetOfLine(bytes, lines, newline);
  part.origin = { ...part.origin, byte: part.origin.byte + size, line: part.origin.line + lines };
  return size;
}

/** The table that `options.table` asks for, and the options to read it with. `text` is not used again. */
export async function selectTable(text: TextPart, options: Options): Promise<TextPart & { options: Options }> {
  if (!/^[1-9]\d*$/.test(String(options.table))) {
    throw usageError(
      `--table takes a position for delimited input, not ${quoted(String(options.table))}`,
      'sniff lists the tables',
    );
  }
  const wanted = Number(options.table);
  const { file, format } = text.origin;
  const tooFew = (count: number) => usageError(`--table ${wanted}: ${file} holds only ${plural(count, 'table')}`);
  let sample = await takeSample(text.source, options);
  const { table: found } = locate(sample, file, format, listingOptions(options));
  const { dialect } = found;
  const tables = listTables(sample, found, listingOptions(options));
  if (wanted === 1 && (tables.length === 0 || (tables.length === 1 && sample.isWhole))) return { ...text, options };
  if (tables.length === 0 || (wanted > tables.length && sample.isWhole)) throw tooFew(tables.length);

  let position = Math.min(wanted, tables.length);
  const listed = tables[position - 1];
  const { line } = listed.rows[0];
  // The first table keeps the lines above it, for their notice and for `--skip-lines`.
  const isFirst = wanted === 1 && line === found.rows[0]?.line;
  const skipped = isFirst ? 0 : line;
  text.source.skip(advance(text, sample, skipped, options));
  const shape = listed.isRest ? undefined : shapeAt(listed.rows, 0);
  let table = new TableSource(text, dialect, options, shape, listed.end && listed.end - skipped);

  for (const spare = Buffer.allocUnsafe(64 * 1024); position < wanted; position++) {
    while ((await table.read(spare)) > 0);
    if (!table.hasMore) throw tooFew(position);
    sample = await takeSample(text.source, options);
    const rows = rowsOf(sample, dialect, options);
    const { start, isRest } = findNext(rows, 0);
    text.source.skip(advance(text, sample, rows[start]?.line ?? 0, options));
    table = new TableSource(text, dialect, options, isRest || !rows[start] ? undefined : shapeAt(rows, start));
  }
  const own = isFirst ? options : { ...options, skipLines: 0, delimiter: dialect.delimiter };
  return { source: new Lookahead(table, text.source.pace), origin: text.origin, options: own };
}

/** The options that say how to read one table must not change how they are counted. */
function listingOptions(options: Options): Options {
  const { skipLines, table } = options;
  const counted = { header: undefined, fields: undefined, onError: undefined };
  return { ...options, ...counted, skipLines: Number(table) > 1 ? skipLines || undefined : skipLines };
}
