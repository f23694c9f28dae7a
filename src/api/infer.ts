// `decode('infer')`: records with the values that JSON output would have.
import { Events } from '../base/events.js';
import { type Batch, Kind } from '../base/table/batch.js';
import type { Table, TableShape } from '../base/table/table.js';
import { survivesDouble } from '../values/double.js';
import { inferReadings } from '../values/infer.js';
import { ruleFor, Typer } from '../values/typer.js';
import type { Run } from './contexts.js';
import type { ColumnNames } from './names.js';
import type { InferredRecord } from './spec.js';

function cellValue(batch: Batch, row: number, column: number): unknown {
  const text = batch.text(row, column);
  switch (batch.kind(row, column)) {
    case Kind.Null:
      return null;
    case Kind.Boolean:
      return text === 'true';
    case Kind.Json:
      return JSON.parse(text);
    case Kind.Number: {
      const cell = batch.firstCell(row) + column;
      return survivesDouble(batch.bytes, batch.offsets[cell], batch.offsets[cell + 1]) ? Number(text) : text;
    }
    default:
      return text;
  }
}

/** Types the rows of a table as its first rows suggest. A number that a double would change stays text. */
export class Inference {
  private readonly typer: Typer;
  private readonly events: Events;
  private current?: { source: Batch; typed: Batch };

  constructor(
    shape: TableShape,
    private readonly columns: ColumnNames,
    sample: readonly Batch[],
    run: Run,
  ) {
    const { options } = run;
    this.events = new Events({ notice: (notice) => run.events.tell(notice, notice.count) });
    const readings = inferReadings(shape as Table, sample, options, this.events);
    this.typer = new Typer(readings.map(ruleFor), columns.names, options, this.events);
  }

  record(source: Batch, row: number): InferredRecord {
    if (this.current?.source !== source) this.current = { source, typed: this.typer.type(source) };
    const { typed } = this.current;
    const values = new Array<unknown>(typed.rowWidth(row));
    for (let column = 0; column < values.length; column++) values[column] = cellValue(typed, row, column);
    return this.columns.record(values) as InferredRecord;
  }

  /** Reports the cells that did not fit their columns. */
  finish(): void {
    this.events.flush();
  }
}
