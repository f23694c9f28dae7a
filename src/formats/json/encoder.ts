import type { Context } from '../../context.js';
import type { Batch } from '../../table/batch.js';
import type { Reading } from '../../types/reading.js';
import { ruleFor, Typer } from '../../types/typer.js';
import type { RowEncoder } from '../rows.js';
import { PlainJsonWriter, type RowLayout } from './plain-writer.js';

export interface JsonSettings {
  layout: RowLayout;
  readings: Reading[];
  /** The columns' names, for notices. */
  names: string[];
}

/** Turns rows into JSON text, without I/O. */
export class JsonEncoder implements RowEncoder {
  private readonly typer: Typer;
  private readonly plain: PlainJsonWriter;

  constructor({ layout, readings, names }: JsonSettings, context: Context) {
    this.typer = new Typer(readings.map(ruleFor), names, context);
    this.plain = new PlainJsonWriter(layout);
  }

  *encode(batch: Batch): Generator<Uint8Array> {
    yield this.plain.write(this.typer.type(batch));
  }
}
