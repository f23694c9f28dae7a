import { checkValue, NAME_OR_INDEX } from '../base/rules.js';
import { ColumnFinder } from '../base/table/selector.js';
import { RecordMaker } from './records.js';

export type { RowRecord } from './records.js';

/** Sets an own property, also one named `__proto__`. */
export function setOwn(target: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

/** A header's distinct names, and the ways to use them. */
export class ColumnNames extends RecordMaker {
  private readonly finder: ColumnFinder;

  constructor(
    header: readonly string[],
    readonly file: string,
  ) {
    super(header);
    this.finder = new ColumnFinder(this.names);
  }

  find(name: string): number | undefined {
    return this.finder.exact(name);
  }

  /** The position of a column. An unknown name is an error; a position is not, as rows may be wider than the header. */
  position(column: string | number): number {
    checkValue('a column', column, NAME_OR_INDEX);
    const position = typeof column === 'number' ? column : this.find(column);
    if (position === undefined) throw this.unknown(column);
    return position;
  }

  unknown(column: string | number): Error {
    return this.finder.unknown(String(column), this.file);
  }
}
