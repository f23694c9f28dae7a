// Reads the columns that a grouping uses, while the batch can still be undone. So a cell that cannot be summed is a fault
// of its row like any other, and never leaves a total short in silence.
import type { Events } from '../../base/events.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { CellGatherer } from '../../base/table/gather.js';
import { RowFilter } from '../../base/table/row-filter.js';
import type { View } from '../../base/table/view.js';
import { quoted } from '../../base/text.js';
import { OrderedKeys } from '../../keys/ordered-keys.js';
import type { Meaning } from '../../values/meaning.js';
import { type MisfitPolicy, settleMisfits } from '../../values/misfits.js';
import { Cell, describeOperand, ValueReader } from '../../values/value-reader.js';
import { NumberColumn } from './numbers.js';
import type { Operand } from './state.js';

/** A column, and how it is read besides as text. One that is both computed with and ordered is ordered as numbers. */
export interface OperandSpec {
  column: number;
  meaning: Meaning;
  isComputed: boolean;
  isOrdered: boolean;
}

export interface OperandSettings {
  operands: OperandSpec[];
  onError: MisfitPolicy['onError'];
}

export class OperandReader {
  /** Those of the latest rows, and after them one that only stands for the rows. */
  latest: Operand[] = [];
  private readonly readers: Pick<Operand, 'numbers' | 'keys'>[];
  private readonly gatherer = new CellGatherer();
  private readonly filter = new RowFilter();

  constructor(
    private readonly settings: OperandSettings,
    options: Options,
  ) {
    this.readers = settings.operands.map(({ meaning, isComputed, isOrdered }) => ({
      numbers: isComputed ? new NumberColumn(meaning, options) : undefined,
      keys: isOrdered
        ? new OrderedKeys([{ meaning: isComputed ? { ...meaning, order: 'number' } : meaning }])
        : undefined,
    }));
  }

  /** Returns the rows that are to be grouped. */
  read(rows: View, events: Events): View {
    const misfits = this.parse(rows);
    if (misfits.length === 0) return rows;
    const [{ batch }] = this.latest;
    misfits.sort((a, b) => a.row - b.row);
    const faulty = misfits.map(({ row }) => row);
    // A total cannot be mended, so under `--on-error repair` such a row is left out too.
    const policy: MisfitPolicy = { onError: this.settings.onError === 'fail' ? 'fail' : 'skip', repair: '' };
    const describe = (index: number) => this.describe(batch, misfits[index].row, misfits[index].operand);
    const dropped = settleMisfits(batch, faulty, describe, policy, events);
    const kept = this.filter.keep(rows, (row) => !dropped.has(row));
    this.parse(kept);
    return kept;
  }

  private parse(rows: View): { row: number; operand: number }[] {
    const columns = this.settings.operands.map(({ column }) => column);
    const { batch, positions } = this.gatherer.read(rows, columns);
    this.latest = [...this.readers, {}].map((readers, operand) => ({
      batch,
      position: positions[operand] ?? 0,
      ...readers,
    }));
    return this.readers.flatMap(({ numbers, keys }, operand) => {
      const unordered = keys?.encode(batch, [positions[operand]]).misfits.map(({ row }) => row);
      return (numbers?.read(batch, positions[operand]) ?? unordered ?? []).map((row) => ({ row, operand }));
    });
  }

  private describe(batch: Batch, row: number, operand: number) {
    const { meaning, isComputed } = this.settings.operands[operand];
    const { position } = this.latest[operand];
    const [text, order] = [batch.text(row, position), isComputed ? 'number' : meaning.order];
    const isNumber = new ValueReader(meaning, order).read(batch, row, position) === Cell.Value;
    const { expected, hint } = describeOperand(meaning, text, order);
    const fault = isNumber ? 'is infinite, or has more than 1,000 digits' : `is not ${expected}`;
    const message = `${quoted(text)} in column ${quoted(meaning.name)} ${fault}`;
    return { ...batch.origins.locate(row, position), code: 'type-error', message, hint } as const;
  }
}
