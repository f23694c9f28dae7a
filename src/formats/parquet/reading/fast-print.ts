import { copyBytes } from '../../../base/bytes.js';
import { Kind } from '../../../base/table/batch.js';
import { countWork, type Kernel } from '../../../kernel/kernel.js';
import type { LeafField } from './schema.js';
import { type Printer, TextBuffer } from './texts.js';
import type { Values } from './values.js';

/** See kernel/assembly/read-parquet.ts. */
export interface PrintExports {
  printValues(
    form: number,
    scale: number,
    values: number,
    width: number,
    from: number,
    count: number,
    text: number,
    offsets: number,
  ): number;
}

const [DECIMAL, DOUBLE, DATE, TIMESTAMP, UTC_TIMESTAMP] = [0, 1, 2, 3, 4];
const MOST_SCALE = 22;
const MOST_VALUES = 4096;
const LONGEST_TEXT = 48;

/** How the kernel prints a column's values, and the kind that they then have. */
export type PrintForm = [form: number, scale: number, kind: Kind];

/** Undefined for a type that the kernel lacks. */
export function printFormOf({ element: { type }, leaf: { stored } }: LeafField): PrintForm | undefined {
  if (type === 'DOUBLE') return [DOUBLE, 0, Kind.Number];
  if (type !== 'INT32' && type !== 'INT64') return undefined;
  if (stored.name === 'integer' && stored.signed) return [DECIMAL, 0, Kind.Number];
  if (stored.name === 'decimal' && stored.scale <= MOST_SCALE) return [DECIMAL, stored.scale, Kind.Number];
  if (stored.name === 'date' && type === 'INT32') return [DATE, 0, Kind.Date];
  if (stored.name !== 'timestamp' || type !== 'INT64') return undefined;
  return [stored.utc ? UTC_TIMESTAMP : TIMESTAMP, stored.digits, Kind.DateTime];
}

/** Prints numbers, dates and timestamps in a kernel. */
export class FastPrinter {
  private readonly valuesAt: number;
  private readonly offsetsAt: number;
  private readonly textAt: number;
  private readonly kinds = new Uint8Array(MOST_VALUES);
  private readonly single = new TextBuffer();

  constructor(private readonly kernel: Kernel<PrintExports>) {
    this.valuesAt = kernel.reserve(8 * MOST_VALUES);
    this.offsetsAt = kernel.reserve(4 * (MOST_VALUES + 1));
    this.textAt = kernel.reserve(LONGEST_TEXT * MOST_VALUES);
  }

  /** Adds `total` values, which lie back to back, to `out`. `print` takes those that the kernel leaves. */
  print(values: Values, total: number, [form, scale, kind]: PrintForm, print: Printer, out: TextBuffer): void {
    const { kernel, kinds, single, valuesAt, offsetsAt, textAt } = this;
    const { bytes, starts, ends } = values;
    const width = ends[0] - starts[0];
    const offsets = kernel.words(offsetsAt, MOST_VALUES + 1);
    for (let first = 0; first < total; first += MOST_VALUES) {
      const count = Math.min(total - first, MOST_VALUES);
      kernel.bytes.set(bytes.subarray(starts[first], ends[first + count - 1]), valuesAt);
      kinds.fill(kind, 0, count);
      let plain = 0;
      for (let next = 0; next < count; next++) {
        next = kernel.exports.printValues(form, scale, valuesAt, width, next, count, textAt, offsetsAt);
        if (next === count) break;
        kinds[next] = print(single, values, starts[first + next], ends[first + next]);
        const { size } = single;
        offsets[next + 1] = copyBytes(single.take().bytes, 0, size, kernel.bytes, textAt + offsets[next]) - textAt;
        plain++;
      }
      out.addAll(
        kernel.bytes.subarray(textAt, textAt + offsets[count]),
        offsets.subarray(1, count + 1),
        kinds.subarray(0, count),
      );
      countWork('parquet-print', count - plain);
    }
  }
}
