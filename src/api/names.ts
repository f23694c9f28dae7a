import { checkValue, NAME_OR_INDEX } from '../base/rules.js';
import { positionalName, uniqueNames } from '../base/table/names.js';
import { ColumnFinder } from '../base/table/selector.js';

/** A row's cells by column name. */
export type RowRecord = Record<string, string>;

/** Sets an own property, also one named `__proto__`. */
export function setOwn(target: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

/** A header's distinct names, and the ways to use them. */
export class ColumnNames {
  readonly names: readonly string[];
  private readonly finder: ColumnFinder;
  /** The names, and made-up ones for the cells of rows that are wider than the header. */
  private keys: readonly string[];
  private template?: RowRecord;

  constructor(
    header: readonly string[],
    readonly file: string,
  ) {
    this.names = Object.freeze(uniqueNames(header));
    this.keys = this.names;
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

  record<Value>(cells: readonly Value[]): Record<string, Value> {
    const { names } = this;
    if (cells.length > this.keys.length) {
      this.keys = uniqueNames(cells.map((_, position) => names[position] ?? positionalName(position)));
    }
    const { keys } = this;
    if (cells.length !== names.length) return Object.fromEntries(cells.map((cell, column) => [keys[column], cell]));
    // A copy has all its properties from the start, and its own `__proto__` if a column has that name.
    this.template ??= Object.fromEntries(names.map((name) => [name, '']));
    const record = { ...this.template } as Record<string, Value>;
    for (let column = 0; column < cells.length; column++) record[keys[column]] = cells[column];
    return record;
  }
}
