import type { RowOrigins } from '../../base/table/batch.js';
import type { TextCursor } from './cursor.js';

/** Origins of consecutive rows. `spans` holds each one's start and end in the cursor's input. */
export function jsonOrigins(cursor: TextCursor, firstNumber: number, spans: Uint32Array): RowOrigins {
  const { file } = cursor;
  const line = (row: number): number => cursor.lineAt(spans[2 * row]);
  return {
    file,
    number: (row) => firstNumber + row,
    line,
    byte: (row) => cursor.byte + spans[2 * row],
    raw: (row) => asLine(cursor.input.subarray(spans[2 * row], spans[2 * row + 1])),
    locate: (row, column) => ({ file, line: line(row), row: firstNumber + row, field: column + 1 }),
    keep: () =>
      jsonOrigins(
        cursor.copy(spans[0], spans[spans.length - 1]),
        firstNumber,
        spans.map((offset) => offset - spans[0]),
      ),
  };
}

/** A row's text with a line end, so that rejected rows make a file of JSON Lines. */
export function asLine(text: Buffer): Buffer {
  return text.at(-1) === 0x0a ? text : Buffer.concat([text, Buffer.from('\n')]);
}
