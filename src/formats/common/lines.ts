import { isUtf8 } from 'node:buffer';
import { CsvjetError } from '../../base/errors.js';
import { type ByteSource, chunksOf } from '../../base/io/source.js';
import { recordTooLarge } from '../../base/limits.js';
import { option } from '../../base/mention.js';

/** A line without its end. One that is not valid UTF-8 comes as its bytes. */
export type Line = string | Buffer;

const LINE_END = /\r\n?|\n/;

function splitLines(bytes: Buffer): Line[] {
  if (isUtf8(bytes)) return bytes.toString().split(LINE_END);
  const lines = bytes.toString('latin1').split(LINE_END);
  return lines.map((line) => Buffer.from(line, 'latin1')).map((line) => (isUtf8(line) ? line.toString() : line));
}

export function lineTooLong(limit: number, file: string, line: number): CsvjetError {
  const hint = `${option('maxRecordSize')} raises the limit`;
  return new CsvjetError('record-too-large', recordTooLarge(limit), { file, line, hint });
}

/** The lines of a text, some at a time. */
export async function* linesOf(source: ByteSource, file: string, maxLength: number): AsyncGenerator<Line[]> {
  let held: Buffer[] = [];
  let heldSize = 0;
  let count = 0;
  let followsReturn = false;

  for await (const whole of chunksOf(source)) {
    const chunk: Buffer = whole.subarray(followsReturn && whole[0] === 0x0a ? 1 : 0);
    followsReturn = chunk.at(-1) === 0x0d;
    const end = Math.max(chunk.lastIndexOf(0x0a), chunk.lastIndexOf(0x0d)) + 1;
    if (end > 0) {
      const lines = splitLines(Buffer.concat([...held, chunk.subarray(0, end)])).slice(0, -1);
      const long = heldSize + end > maxLength ? lines.findIndex((line) => Buffer.byteLength(line) > maxLength) : -1;
      if (long >= 0) throw lineTooLong(maxLength, file, count + long + 1);
      [held, heldSize] = [[], 0];
      count += lines.length;
      yield lines;
    }
    held.push(Buffer.from(chunk.subarray(end)));
    heldSize += chunk.length - end;
    if (heldSize > maxLength) throw lineTooLong(maxLength, file, count + 1);
  }
  if (heldSize > 0) yield splitLines(Buffer.concat(held));
}
