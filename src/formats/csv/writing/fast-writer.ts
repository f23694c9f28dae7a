import type { Batch } from '../../../base/table/batch.js';
import { BatchPort, PORT_CAPACITY } from '../../../kernel/batch-port.js';
import wasm from '../../../kernel/built/write-csv.js';
import { Kernel } from '../../../kernel/kernel.js';
import { packNewline, suitsKernels, type WriteDialect } from './write-dialect.js';

/** See kernel/assembly/write-csv.ts. */
interface WriteExports {
  setDialect(delimiter: number, quote: number, newline: number, newlineLength: number, quotesAll: boolean): void;
  writeRows(values: number, offsets: number, rows: number, width: number, to: number): number;
}

/** Runs the SIMD writer over batches whose rows all have one width. */
export class FastWriter {
  private readonly port: BatchPort;
  private readonly outputAt: number;

  private constructor(
    private readonly kernel: Kernel<WriteExports>,
    { delimiter, quote, newline, quoteStyle }: WriteDialect,
  ) {
    this.port = new BatchPort(kernel);
    this.outputAt = kernel.reserve(6 * PORT_CAPACITY);
    kernel.exports.setDialect(
      delimiter.charCodeAt(0),
      quote.charCodeAt(0),
      packNewline(newline),
      newline.length,
      quoteStyle === 'all',
    );
  }

  /** Undefined if the dialect, or the machine, needs the plain writer. */
  static start(dialect: WriteDialect): FastWriter | undefined {
    const kernel = suitsKernels(dialect) ? Kernel.start<WriteExports>(wasm) : undefined;
    return kernel && new FastWriter(kernel, dialect);
  }

  /** Writes some rows from `firstRow` on; none if that one is too large. The bytes are valid until the next call. */
  write(batch: Batch, firstRow: number): { rows: number; bytes: Uint8Array } {
    const { rows, values, offsets } = this.port.load(batch, firstRow);
    const end = this.kernel.exports.writeRows(values, offsets, rows, batch.width, this.outputAt);
    return { rows, bytes: this.kernel.bytes.subarray(this.outputAt, end) };
  }
}
