import { Kind } from '../base/table/batch.js';
import type { ValueFormat, ValueParser } from './parsers/field.js';
import { createValueParser } from './parsers/parser.js';
import { type CellReader, MISFIT, RESIZE } from './reading.js';

/** Reads any declared type by its parser, which takes a string for each cell. */
export class ParsingReader implements CellReader {
  readonly holds: string;
  room = 0;
  private text = '';

  constructor(private readonly parser: ValueParser) {
    this.holds = parser.expected;
  }

  kindOf(bytes: Buffer, start: number, end: number, kind: Kind = Kind.String): number {
    const cell = bytes.toString('utf8', start, end);
    const value = this.parser.parse(cell, kind);
    if (!value || value.isGuess) return MISFIT;
    this.text = value.text;
    this.room = 3 * value.text.length;
    return value.text === cell ? value.kind : value.kind | RESIZE;
  }

  respell(_bytes: Buffer, _start: number, _end: number, target: Buffer, at: number): number {
    return at + target.write(this.text, at);
  }
}

export function declaredReader(format: ValueFormat): CellReader {
  return new ParsingReader(createValueParser(format));
}
