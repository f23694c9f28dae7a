import { Spool } from '../../base/io/spool.js';
import { checkStringsSize } from './errors.js';
import { MIB } from './limits.js';
import { CellType, type StoredRows } from './stored.js';
import { StringStore } from './string-store.js';

/** The bytes of strings that stay in memory. Later ones go to a scratch file. */
const KEPT_SIZE = 128 * MIB;

/** Adds strings to `strings.store`, and yields now and then. Once `strings.isDone` is set it need add no more. */
export type ParseStrings = (strings: SharedStrings) => AsyncGenerator<void>;

/** The strings that cells refer to by number, parsed only as far as cells have asked for. */
export class SharedStrings {
  isDone = false;
  private readonly steps?: AsyncGenerator<void>;

  private constructor(
    readonly store: StringStore,
    parse?: ParseStrings,
  ) {
    this.steps = parse?.(this);
  }

  /** `size` is that of the strings as the workbook stores them, unpacked. */
  static async open(file: string, size = 0, parse?: ParseStrings): Promise<SharedStrings> {
    checkStringsSize(file, size);
    const overflow = size > KEPT_SIZE ? { spool: new Spool(file, 4 * MIB), keptSize: KEPT_SIZE } : undefined;
    return new SharedStrings(new StringStore(size, overflow), parse);
  }

  /** Parses on until the strings of `rows` are known, or there are no more. */
  loadFor({ cellCount, types, stringNumbers }: StoredRows): Promise<void> {
    let last = -1;
    for (let cell = 0; cell < cellCount; cell++) {
      if (types[cell] === CellType.Shared && stringNumbers[cell] > last) last = stringNumbers[cell];
    }
    return this.loadThrough(last);
  }

  /** Unpacks the rest, because only the checksum at its end vouches for the strings that were used. */
  verify(): Promise<void> {
    this.isDone = true;
    return this.loadThrough(Infinity);
  }

  close(): void {
    this.store.close();
  }

  private async loadThrough(index: number): Promise<void> {
    while (this.steps && this.store.count <= index && !(await this.steps.next()).done);
  }
}
