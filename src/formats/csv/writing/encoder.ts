import type { LineShape } from '../../../base/decoder.js';
import { CsvjetError, type ErrorDetails } from '../../../base/errors.js';
import type { Events } from '../../../base/events.js';
import type { Encoder } from '../../../base/format.js';
import { option, together } from '../../../base/mention.js';
import type { Options } from '../../../base/options.js';
import { type Batch, Kind } from '../../../base/table/batch.js';
import { quoted } from '../../../base/text.js';
import { wantsKernel } from '../../../kernel/kernel.js';
import { FastWriter } from './fast-writer.js';
import { END_OF_COPY, type FieldFacts, FieldWriter, runsAsFormula } from './field-writer.js';
import type { WriteDialect } from './write-dialect.js';
import { isSimple } from './write-dialect.js';

/** The kernels do not look for that value, since only a row of one cell can be it. */
function mayEndCopy({ width, rowStarts, bytes, offsets, cellCount }: Batch): boolean {
  return (
    (width === 1 || rowStarts !== undefined) && bytes.subarray(offsets[0], offsets[cellCount]).includes(END_OF_COPY)
  );
}

/** Turns rows into delimited UTF-8, without I/O: with the SIMD writer where it serves, else with the plain one. */
export class CsvEncoder implements Encoder {
  private readonly fields: FieldWriter;
  /** Null once it is known that there is none. */
  private fast?: FastWriter | null;
  private bytesSeen = 0;

  constructor(
    private readonly dialect: WriteDialect,
    private readonly options: Options,
    private readonly events: Events,
    /** The input that notices name. */
    private file: string,
  ) {
    this.fields = new FieldWriter(dialect);
  }

  /** One record, line end included. `describe` gives a cell's facts, and `locate` its place for a message. */
  line(
    values: readonly string[],
    locate: (column: number) => ErrorDetails,
    describe: (column: number) => FieldFacts = () => ({}),
  ): string {
    const { delimiter, newline, escapeFormulas } = this.dialect;
    const fields = values.map((value, column) => {
      const facts = describe(column);
      facts.isAlone = values.length === 1;
      const field = this.fields.format(value, facts);
      if (field === undefined) {
        throw new CsvjetError(
          'unwritable-value',
          `${quoted(value)} ${value === this.dialect.nullText ? 'is the text for null' : 'holds the delimiter or a line end'}, so it needs quotes`,
          {
            ...locate(column),
            hint: `choose another ${option('quoteStyle')} than never, or another ${option('outDelimiter')}`,
          },
        );
      }
      if (escapeFormulas && facts.kind !== Kind.Null && runsAsFormula(value))
        this.noteFormula(value, () => locate(column));
      return field;
    });
    return fields.join(delimiter) + newline;
  }

  get lines(): LineShape | undefined {
    const { dialect } = this;
    return dialect.quoteStyle === 'minimal' && isSimple(dialect) ? dialect : undefined;
  }

  *encode(batch: Batch): Generator<Uint8Array> {
    if (batch.lines) return yield batch.lines;
    this.file = batch.origins.file;
    this.bytesSeen += batch.byteLength + batch.cellCount;
    if (this.fast === undefined && wantsKernel(this.options, this.bytesSeen)) {
      this.fast = FastWriter.start(this.dialect) ?? null;
    }
    if (!this.fast || mayEndCopy(batch)) return yield* this.encodePlainly(batch);
    for (let row = 0; row < batch.rowCount; ) {
      // The first formula is for the plain writer, which words the notice.
      const { rows, bytes, formulas } = this.fast.write(
        batch,
        row,
        this.events.hasCounted('escaped-formula', this.file),
      );
      if (formulas > 0) this.events.countMore('escaped-formula', this.file, formulas);
      if (rows > 0) yield bytes;
      else yield* this.encodePlainly(batch.slice(row, row + 1));
      row += Math.max(rows, 1);
    }
  }

  private *encodePlainly(batch: Batch): Generator<Uint8Array> {
    const { kinds, quoted: quoting, origins } = batch;
    const texts = batch.texts();
    let text = '';
    try {
      for (let row = 0; row < batch.rowCount; row++) {
        const first = batch.firstCell(row);
        text += this.line(
          texts.slice(first, batch.firstCell(row + 1)),
          (column) => origins.locate(row, column),
          (column) => ({
            kind: kinds?.[first + column] as Kind | undefined,
            wasQuoted: quoting?.[first + column] === 1,
          }),
        );
      }
    } catch (error) {
      yield Buffer.from(text);
      throw error;
    }
    yield Buffer.from(text);
  }

  private noteFormula(value: string, locate: () => ErrorDetails): void {
    this.events.count('escaped-formula', this.file, () => ({
      line: locate().line,
      message: `put ' before ${quoted(value)}, which a spreadsheet would run as a formula`,
      hint: `in place of ${option('excel')} or ${option('escapeFormulas')}, ${together(option('bom', 'always'), option('outNewline', '\r\n'))} writes for Excel and leaves values alone`,
    }));
  }
}
