import { positionalName, uniqueNames } from '../base/table/names.js';

/** A row's cells by column name. */
export type RowRecord = Record<string, string>;

/** Makes records under a header's distinct names. */
export class RecordMaker {
  readonly names: readonly string[];
  /** The names, and made-up ones for the cells of rows that are wider than the header. */
  private keys: readonly string[];
  private template?: RowRecord;

  constructor(header: readonly string[]) {
    this.names = Object.freeze(uniqueNames(header));
    this.keys = this.names;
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
