import type { Input } from '../base/io/input.js';
import { Lookahead } from '../base/io/lookahead.js';
import type { Batch } from '../base/table/batch.js';
import { breaksInRow } from './lines.js';

const [LF, CR] = [0x0a, 0x0d];

/**
 * Finds the first line that ends with CRLF. It looks at the bytes, since no reader delivers blank lines or comments,
 * and then crosses off the line ends that turn out to be part of a quoted value.
 */
export class CrlfFinder {
  /** The lines that end with CRLF and have not been crossed off, in order. */
  private lines: number[] = [];
  private isSettled = false;
  private line = 1;
  private previous = 0;

  /** The same input, whose bytes pass this finder as they are read. */
  watch(input: Input): Input {
    const { source } = input;
    const read = async (into: Uint8Array): Promise<number> => {
      const count = await source.read(into);
      if (!this.isSettled) this.scan(into.subarray(0, count));
      return count;
    };
    return { ...input, file: undefined, source: new Lookahead({ read, close: () => source.close() }, source.pace) };
  }

  /** Takes the records in order: the line on which each starts, and the line breaks within it. */
  passRecord(line: number, breaks: number): void {
    this.isSettled ||= this.lines[0] < line;
    if (this.isSettled || breaks === 0) return;
    const after = this.lines.findIndex((each) => each >= line + breaks);
    this.lines.splice(0, after < 0 ? Infinity : after);
  }

  passBatch({ origins, rowCount }: Batch): void {
    for (let row = 0; row < rowCount && this.lines.length > 0 && !this.isSettled; row++)
      this.passRecord(origins.line(row) ?? Infinity, breaksInRow(origins, row));
  }

  /** Certain once all the records have passed. */
  get first(): number | undefined {
    return this.lines[0];
  }

  private scan(bytes: Uint8Array): void {
    for (const byte of bytes) {
      // In UTF-16 there is a zero between the two.
      if (byte === 0) continue;
      if (byte === LF && this.previous === CR) this.lines.push(this.line - 1);
      else if (byte === LF || byte === CR) this.line++;
      this.previous = byte;
    }
  }
}
