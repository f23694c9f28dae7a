import { BATCH_BYTES } from '../../base/limits.js';
import { type Batch, Kind } from '../../base/table/batch.js';
import { uniqueNames } from '../../base/table/names.js';
import type { Member } from './shape.js';

/** How rows are written. */
export interface RowFormat {
  /** Absent where rows are arrays. */
  members?: Member[];
  /** The number of columns. The cells of a row beyond it get made-up keys. */
  width: number;
  omitEmpty: boolean;
  /** What stands before and after each row. */
  before: string;
  after: string;
}

export function valueText(text: string, kind: number): string {
  if (kind === Kind.Null) return 'null';
  return kind === Kind.Number || kind === Kind.Boolean || kind === Kind.Json ? text : JSON.stringify(text);
}

/** Writes rows whose cells have kinds. It takes every layout, and is the reference for the fast writer. */
export class PlainJsonWriter {
  private readonly labels = new Map<Member, string>();
  /** The keys of cells beyond the last column, as far as rows have needed them. */
  private surplus: Member[] = [];

  constructor(private readonly layout: RowFormat) {}

  *write(batch: Batch): Generator<Buffer> {
    const { members, before, after } = this.layout;
    const values = batch.texts().map((text, cell) => valueText(text, batch.kinds?.[cell] ?? Kind.String));
    let text = '';
    for (let row = 0; row < batch.rowCount; row++) {
      const cells = values.slice(batch.firstCell(row), batch.firstCell(row + 1));
      const record = members ? `{${this.list(this.membersFor(members, cells.length), cells)}}` : `[${cells.join()}]`;
      text += before + record + after;
      if (text.length < BATCH_BYTES && row + 1 < batch.rowCount) continue;
      yield Buffer.from(text);
      text = '';
    }
  }

  /** Members, with commas between. An object with none is left out. */
  private list(members: readonly Member[], cells: readonly string[]): string {
    let text = '';
    for (const member of members) {
      const value = this.valueOf(member, cells);
      if (value !== undefined) text += (text === '' ? '' : ',') + this.labelOf(member) + value;
    }
    return text;
  }

  private valueOf({ value }: Member, cells: readonly string[]): string | undefined {
    if (typeof value !== 'number') {
      const list = this.list(value, cells);
      return list === '' ? undefined : `{${list}}`;
    }
    const cell = cells[value];
    return this.layout.omitEmpty && (cell === 'null' || cell === '""') ? undefined : cell;
  }

  private labelOf(member: Member): string {
    let label = this.labels.get(member);
    if (label === undefined) {
      label = `${JSON.stringify(member.key)}:`;
      this.labels.set(member, label);
    }
    return label;
  }

  private membersFor(members: Member[], rowWidth: number): Member[] {
    const { width } = this.layout;
    if (rowWidth <= width) return members;
    if (rowWidth > width + this.surplus.length) {
      // The keys in use come last, where they reserve their names and shift no position.
      const labels = [...new Array<string>(2 * rowWidth).fill(''), ...members.map(({ key }) => key)];
      const keys = uniqueNames(labels).slice(width, 2 * rowWidth);
      this.surplus = keys.map((key, index) => ({ key, value: width + index }));
    }
    return members.concat(this.surplus.slice(0, rowWidth - width));
  }
}
