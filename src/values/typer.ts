import { copyBytes } from '../base/bytes.js';
import type { Events } from '../base/events.js';
import type { Options } from '../base/options.js';
import { type Batch, Kind } from '../base/table/batch.js';
import { positionalName } from '../base/table/names.js';
import { quoted } from '../base/text.js';
import { inputName, lateMisfitAdvice } from './advice.js';
import { type Conversion, Converter } from './converter.js';
import { NumberReader } from './number-reader.js';
import { booleanReader, type CellReader, MISFIT, type Reading } from './reading.js';

/** What to do with a column's cells: read them, make them text, or keep the kinds that they have. */
export type ColumnRule = CellReader | 'text' | 'given';

export function ruleFor(reading: Reading): ColumnRule {
  if (reading.as === 'number') return new NumberReader(reading);
  return reading.as === 'boolean' ? booleanReader : reading.as;
}

const textReader: CellReader = { holds: 'text', kindOf: () => Kind.String, respell: copyBytes };

/** Under `--bare-null` the nulls are known by their kind, and any other empty cell is text. */
function keepingEmptyText(reader: CellReader): CellReader {
  return {
    holds: reader.holds,
    kindOf: (bytes, start, end, kind) =>
      start < end ? reader.kindOf(bytes, start, end) : kind === Kind.Null ? kind : MISFIT,
    respell: (bytes, start, end, target, at) => reader.respell(bytes, start, end, target, at),
  };
}

/** Applies inferred types. A cell that does not fit stays text, with a notice. */
export class Typer {
  readonly rules: readonly ColumnRule[];
  private converter?: Converter;

  constructor(
    private readonly given: readonly ColumnRule[],
    private readonly names: readonly string[],
    private readonly options: Options,
    private readonly events: Events,
  ) {
    this.rules = given.map((rule) => (options.bareNull && typeof rule !== 'string' ? keepingEmptyText(rule) : rule));
  }

  /** The result is valid until the next call. Cells beyond the last rule are text, unless they have kinds. */
  type(source: Batch): Batch {
    const conversionOf = (rule: ColumnRule): Conversion => {
      if (typeof rule !== 'string')
        return this.options.bareNull ? { reader: rule, readsEmpty: true } : { reader: rule, missing: [''] };
      return rule === 'text' && source.kinds ? { reader: textReader, readsEmpty: true } : {};
    };
    this.converter ??= new Converter(this.rules.map(conversionOf));
    const { batch, misfits } = this.converter.convert(source);
    if (misfits.length > 0) this.noteMisfits(source, misfits[0].row, misfits[0].column, misfits.length);
    return batch;
  }

  /** Reports `count` cells that do not fit their columns, of which this is the first. */
  noteMisfits(batch: Batch, row: number, column: number, count: number): void {
    const describe = () => {
      const [name, text] = [this.names[column] ?? positionalName(column), batch.text(row, column)];
      const reader = this.given[column] as CellReader;
      const style = reader instanceof NumberReader ? reader.style : undefined;
      const outcome = ['parquet', 'sql'].includes(this.options.to ?? '')
        ? 'the column is written as text'
        : 'kept as text';
      return {
        line: batch.origins.line(row),
        message: `column ${quoted(name)} began as ${reader.holds}, but ${quoted(text)} does not fit: ${outcome}`,
        hint: lateMisfitAdvice(text, inputName(name, this.options), style),
      };
    };
    this.events.count('late-misfit', batch.origins.file, describe, count);
  }
}
