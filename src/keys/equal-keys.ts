// Keys that tell whether rows are equal in some columns, for `--unique`, groups, joins and validation.
import { viewOf } from '../base/bytes.js';
import { type Batch, Kind } from '../base/table/batch.js';
import { isPlainInteger } from '../values/integers.js';
import type { ValueFormat, ValueParser } from '../values/parsers/field.js';
import { createValueParser } from '../values/parsers/parser.js';
import { EMPTY_MARK, KeyList, MISFIT_MARK } from './key-list.js';

/** How one column is compared: by its text, so that `007` is not `7`; or, under a declared type, by its values. */
export interface EqualPart {
  declared?: ValueFormat;
  /** Whether the number 1 of a typed input differs from its text "1". */
  byKind?: boolean;
}

const MINUS = 0x2d;

export class EqualKeys extends KeyList {
  /** For each key of the latest batch: 1 if one of its cells is empty. */
  hasEmptyCell = new Uint8Array(0);
  private readonly parsers: (ValueParser | undefined)[];

  constructor(private readonly parts: readonly EqualPart[]) {
    super();
    this.parsers = parts.map(({ declared }) =>
      declared && declared.type !== 'string' && declared.type !== 'any' ? createValueParser(declared) : undefined,
    );
  }

  /** Replaces the list by the keys of a batch's rows. Cells from position `surplus` on, if a row has any, count too. */
  encode(batch: Batch, positions: readonly number[], surplus = Infinity): this {
    const { rowCount, offsets, kinds } = batch;
    const words = viewOf(batch.bytes);
    this.clear();
    if (this.hasEmptyCell.length < rowCount) this.hasEmptyCell = new Uint8Array(2 * rowCount);
    const { parts, parsers, hasEmptyCell } = this;
    for (let row = 0; row < rowCount; row++) {
      const first = batch.firstCell(row);
      const width = batch.rowWidth(row);
      hasEmptyCell[row] = 0;
      for (let part = 0; part < positions.length; part++) {
        const cell = first + positions[part];
        const isHeld = positions[part] < width;
        if (kinds && parts[part].byKind) this.addByte(isHeld ? kinds[cell] : Kind.String);
        if (!isHeld || offsets[cell] === offsets[cell + 1]) {
          hasEmptyCell[row] = 1;
          this.addByte(EMPTY_MARK);
        } else if (parsers[part] === undefined) this.addText(words, offsets[cell], offsets[cell + 1]);
        else if (!this.addValue(part, batch, words, cell)) {
          this.addByte(MISFIT_MARK);
          this.addText(words, offsets[cell], offsets[cell + 1]);
        }
      }
      if (surplus < Infinity) this.addSurplus(batch, words, first + surplus, first + width);
      this.endKey();
    }
    return this;
  }

  /** Adds a cell as the next part of a key. It adds nothing, and returns false, if the cell does not fit its type. */
  addValue(part: number, batch: Batch, words: DataView, cell: number): boolean {
    const [start, end, parser] = [batch.offsets[cell], batch.offsets[cell + 1], this.parsers[part]];
    const type = this.parts[part].declared?.type;
    const isNumber = type === 'integer' || type === 'number';
    if (
      !parser ||
      (isNumber && end - start < 16 && batch.bytes[start] !== MINUS && isPlainInteger(batch.bytes, start, end))
    ) {
      this.addText(words, start, end);
      return true;
    }
    const value = parser.parse(batch.cellText(cell), batch.kinds?.[cell] as Kind | undefined);
    if (value) this.addString(parser.key?.(value.text) ?? value.text);
    return value !== undefined;
  }

  private addSurplus({ offsets, kinds }: Batch, words: DataView, from: number, to: number): void {
    for (let cell = from; cell < to; cell++) {
      this.addByte(kinds?.[cell] ?? Kind.String);
      this.addText(words, offsets[cell], offsets[cell + 1]);
    }
    this.addByte(EMPTY_MARK);
  }
}
