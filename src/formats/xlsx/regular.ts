import wasm from '../../kernel/built/read-xlsx.js';
import { countWork, Kernel, wantsKernel } from '../../kernel/kernel.js';
import type { Archive } from '../workbook/archive.js';
import type { StoredRows } from '../workbook/stored.js';
import type { StringStore } from '../workbook/string-store.js';
import { PIECE_SIZE } from '../workbook/xml.js';

/** See kernel/assembly/read-xlsx.ts. */
interface ScanExports {
  setRegions(arrays: number, values: number): void;
  position(): number;
  takeRows(start: number, end: number, lastNumber: number): number;
  takeStrings(start: number, end: number): number;
}

/** More than a piece has cells, rows or strings. */
const ARRAY_LENGTH = 65_536;
const ARRAYS = [
  'columns',
  'types',
  'styles',
  'formulas',
  'stringNumbers',
  'valueEnds',
  'rowNumbers',
  'rowEnds',
  'hiddenRows',
] as const;

/** The fast path for rows and shared strings. Whatever it does not match, it leaves to the XML parser. */
export class RegularScanner {
  /** One serves all parts, since no call leaves anything in it. `null` where the kernel cannot start. */
  private static shared: RegularScanner | null | undefined;
  private readonly inputAt: number;
  private readonly results: Record<(typeof ARRAYS)[number], Uint32Array> & { values: Buffer };
  private loaded?: Buffer;

  private constructor(private readonly kernel: Kernel<ScanExports>) {
    this.inputAt = kernel.reserve(PIECE_SIZE);
    const valuesAt = kernel.reserve(PIECE_SIZE);
    const arraysAt = kernel.reserve(4 * ARRAY_LENGTH * ARRAYS.length);
    kernel.exports.setRegions(arraysAt, valuesAt);
    const arrays = ARRAYS.map((name, index) => [name, kernel.words(arraysAt + 4 * ARRAY_LENGTH * index, ARRAY_LENGTH)]);
    this.results = { ...Object.fromEntries(arrays), values: kernel.bytes.subarray(valuesAt, valuesAt + PIECE_SIZE) };
  }

  /** Undefined if the part is too small to gain by it, or the machine needs plain code. */
  static for(archive: Archive, part: string): RegularScanner | undefined {
    if (!wantsKernel(archive.options, archive.sizeOf(part))) return undefined;
    if (RegularScanner.shared === undefined) {
      const kernel = Kernel.start<ScanExports>(wasm);
      RegularScanner.shared = kernel ? new RegularScanner(kernel) : null;
    }
    return RegularScanner.shared ?? undefined;
  }

  /** Adds the rows that follow row number `last`. Returns the offset after them, and the number of the last. */
  takeRows(
    xml: Buffer,
    start: number,
    end: number,
    last: number,
    rows: StoredRows,
    hidden: Uint8Array,
  ): [number, number] {
    const { exports } = this.kernel;
    const { rowNumbers, rowEnds, hiddenRows } = this.results;
    const input = this.load(xml);
    const count = exports.takeRows(input + start, input + end, last);
    if (count === 0) return [start, last];
    const firstCell = rows.cellCount;
    rows.addCells(this.results, rowEnds[count - 1]);
    for (let row = 0; row < count; row++) {
      if (hiddenRows[row]) hidden[rowNumbers[row]] = 1;
      rows.endRow(rowNumbers[row], firstCell + rowEnds[row]);
    }
    countWork('read-xlsx', count);
    return [exports.position() - input, rowNumbers[count - 1]];
  }

  /** Adds the shared strings from offset `start` on, and returns the offset after them. */
  takeStrings(xml: Buffer, start: number, end: number, store: StringStore): number {
    const { exports } = this.kernel;
    const input = this.load(xml);
    const count = exports.takeStrings(input + start, input + end);
    if (count > 0) store.addAll(this.results.values, this.results.valueEnds.subarray(0, count));
    countWork('read-xlsx-strings', count);
    return exports.position() - input;
  }

  private load(xml: Buffer): number {
    if (xml !== this.loaded) this.kernel.bytes.set(xml, this.inputAt);
    this.loaded = xml;
    return this.inputAt;
  }
}
