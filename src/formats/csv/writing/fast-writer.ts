import type { Batch } from '../../../base/table/batch.js';
import { BatchPort, PORT_CAPACITY } from '../../../kernel/batch-port.js';
import wasm from '../../../kernel/built/write-csv.js';
import { countWork, Kernel } from '../../../kernel/kernel.js';
import { isSimple, packNewline, type WriteDialect } from './write-dialect.js';

/** See kernel/assembly/write-csv.ts and its part styled.ts. */
interface WriteExports
  extends Record<'TOKENS' | 'CLASSES' | 'rowsWritten' | 'formulaCount', { readonly value: number }> {
  setDialect(delimiter: number, quote: number, newline: number, newlineLength: number, quotesAll: boolean): void;
  writeRows(values: number, offsets: number, rows: number, width: number, to: number): number;
  setStyle(quote: number, escapeByte: number, style: number, writesNull: boolean, isQuickToTest: boolean): void;
  writeStyledRows(
    values: number,
    offsets: number,
    kinds: number,
    quoted: number,
    rowStarts: number,
    rows: number,
    width: number,
    formulas: number,
    to: number,
  ): number;
}

const STYLES = ['minimal', 'all', 'nonnumeric', 'original', 'never'];
const Formulas = { Kept: 0, Left: 1, Escaped: 2 } as const;
const [SPECIAL, DOUBTFUL] = [1, 2];
const LONGEST_TOKEN = 16;

/** A separator that is more than one byte, CRLF aside, can be made by a value and its neighbour together. */
const isLong = (token: string): boolean => Buffer.byteLength(token) > 1 && token !== '\r\n';

function suitsKernel({
  delimiter,
  newline,
  quote,
  escape: escapeChar = quote,
  nullText = '',
  escapeFormulas,
}: WriteDialect): boolean {
  return (
    Buffer.byteLength(quote + escapeChar) === 2 &&
    [delimiter, newline, nullText].every((token) => Buffer.byteLength(token) <= LONGEST_TOKEN) &&
    ![...delimiter].some((character) => newline.includes(character)) &&
    !(escapeFormulas && (delimiter + newline + quote + escapeChar).includes("'"))
  );
}

/** Some rows as the kernel has written them; none if the next is for the plain writer. */
export interface Written {
  rows: number;
  bytes: Uint8Array;
  /** The values that it put `'` before. */
  formulas: number;
}

/** Runs the SIMD writers: the quick one for rows of one width in a simple dialect, and else the styled one. */
export class FastWriter {
  private readonly port: BatchPort;
  private readonly quotedAt: number;
  private readonly rowStartsAt: number;
  private readonly outputAt: number;
  /** The most cells for one call, so that the separators fit the output too. */
  private readonly mostCells: number;
  /** The most rows to copy in. It shrinks where the kernel stops early, so that a row that it leaves costs little. */
  private stride = Infinity;

  private constructor(
    private readonly kernel: Kernel<WriteExports>,
    private readonly dialect: WriteDialect,
  ) {
    const { delimiter, quote, escape: escapeChar, newline, quoteStyle, nullText } = dialect;
    this.port = new BatchPort(kernel);
    this.quotedAt = kernel.reserve(PORT_CAPACITY);
    this.rowStartsAt = kernel.reserve(4 * (PORT_CAPACITY + 1));
    this.outputAt = kernel.reserve(8 * PORT_CAPACITY);
    this.mostCells = Math.floor((6 * PORT_CAPACITY) / (3 + Buffer.byteLength(delimiter + newline + (nullText ?? ''))));
    const { exports, bytes } = kernel;
    exports.setDialect(
      delimiter.charCodeAt(0),
      quote.charCodeAt(0),
      packNewline(newline),
      newline.length,
      quoteStyle === 'all',
    );
    for (const [index, token] of [delimiter, newline, nullText ?? ''].entries()) {
      const at = exports.TOKENS.value + 32 * index;
      bytes.writeUInt32LE(bytes.write(token, at), at + LONGEST_TOKEN);
    }
    const mark = (text: string, bit: number): void => {
      for (const byte of Buffer.from(text)) bytes[exports.CLASSES.value + byte] = bit;
    };
    mark(`\r\n${quoteStyle === 'never' ? '' : (delimiter === '\t' ? '' : quote) + (escapeChar ?? '')}`, SPECIAL);
    for (const token of [delimiter, newline]) mark(token, isLong(token) ? DOUBTFUL : SPECIAL);
    const isQuickToTest = new Set(Buffer.from(delimiter + newline.replace(/[\r\n]/g, ''))).size === 1;
    exports.setStyle(
      quote.charCodeAt(0),
      (escapeChar ?? quote).charCodeAt(0),
      STYLES.indexOf(quoteStyle),
      nullText !== undefined,
      isQuickToTest,
    );
  }

  /** Undefined if the dialect, or the machine, needs the plain writer. */
  static start(dialect: WriteDialect): FastWriter | undefined {
    const kernel = suitsKernel(dialect) ? Kernel.start<WriteExports>(wasm) : undefined;
    return kernel && new FastWriter(kernel, dialect);
  }

  /** Writes some rows from `firstRow` on. A formula is left unless it `mayEscape`. The bytes last until the next call. */
  write(batch: Batch, firstRow: number, mayEscape: boolean): Written {
    const { kernel, dialect, outputAt } = this;
    const isQuick = !batch.rowStarts && batch.width > 0 && isSimple(dialect) && !dialect.escapeFormulas;
    const first = batch.firstCell(firstRow);
    let most = Math.min(this.stride, batch.rowCount - firstRow, PORT_CAPACITY);
    while (!isQuick && batch.firstCell(firstRow + most) - first > this.mostCells) most >>>= 1;
    const { rows, values, offsets, kinds } = this.port.load(batch, firstRow, most);
    if (isQuick) {
      countWork('write-csv', rows);
      return {
        rows,
        bytes: kernel.bytes.subarray(outputAt, kernel.exports.writeRows(values, offsets, rows, batch.width, outputAt)),
        formulas: 0,
      };
    }
    const { quoted, rowStarts } = batch;
    if (quoted) kernel.bytes.set(quoted.subarray(first, batch.firstCell(firstRow + rows)), this.quotedAt);
    if (rowStarts) kernel.words(this.rowStartsAt, rows + 1).set(rowStarts.subarray(firstRow, firstRow + rows + 1));
    const formulas = !dialect.escapeFormulas ? Formulas.Kept : mayEscape ? Formulas.Escaped : Formulas.Left;
    const lists = [batch.kinds ? kinds : 0, quoted ? this.quotedAt : 0, rowStarts ? this.rowStartsAt : 0] as const;
    const end = kernel.exports.writeStyledRows(values, offsets, ...lists, rows, batch.width, formulas, outputAt);
    const written = kernel.exports.rowsWritten.value;
    this.stride = written < rows ? 2 * written + 4 : 2 * this.stride;
    countWork('write-csv-styled', written);
    return { rows: written, bytes: kernel.bytes.subarray(outputAt, end), formulas: kernel.exports.formulaCount.value };
  }
}
