import type { Position } from '../../base/decoder.js';
import type { ErrorDetails } from '../../base/errors.js';
import type { RowOrigins } from '../../base/table/batch.js';
import { Cursor } from './cursor.js';
import type { CsvPlan } from './plan.js';
import type { Tokens } from './tokens.js';

export interface OriginParts {
  plan: CsvPlan;
  tokens: Tokens;
  /** The window that the rows were read from. */
  input: Buffer;
  /** The offset in `input` at which the batch began, and that same place in the whole text. */
  at: number;
  position: Position;
  /** For each row, the offsets in `input` of its start and of the next record's. */
  spans: Uint32Array;
  /** For each row that was dropped on the way, the index of the row after it. */
  gaps: readonly number[];
  /** Whether each row took one line, with none between them. */
  isLinePerRow: boolean;
  columns: readonly (number | string)[] | undefined;
}

/** The origins of rows read from delimited text. Lines and excerpts are worked out only when asked for. */
export class CsvOrigins implements RowOrigins {
  readonly file: string;
  readonly isConsecutive: boolean;
  private readonly lines: number[] = [];

  constructor(private readonly parts: OriginParts) {
    this.file = parts.plan.file;
    this.isConsecutive = parts.isLinePerRow && parts.gaps.length === 0;
  }

  number(row: number): number {
    const { gaps, position } = this.parts;
    let [low, high] = [0, gaps.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (gaps[middle] <= row) low = middle + 1;
      else high = middle;
    }
    return position.row + row + low + 1;
  }

  line(row: number): number {
    const { lines } = this;
    const { input, spans, at, position, tokens, isLinePerRow } = this.parts;
    if (isLinePerRow) return position.line + row;
    for (let next = lines.length; next <= row; next++) {
      const [from, line] = next === 0 ? [at, position.line] : [spans[2 * next - 2], lines[next - 1]];
      lines.push(line + tokens.countLines(input, from, spans[2 * next]));
    }
    return lines[row];
  }

  byte(row: number): number {
    const { position, spans, at } = this.parts;
    return position.byte + spans[2 * row] - at;
  }

  raw(row: number): Buffer {
    const { input, spans } = this.parts;
    return input.subarray(spans[2 * row], spans[2 * row + 1]);
  }

  locate(row: number, column: number): ErrorDetails {
    const { plan, columns } = this.parts;
    const start = { byte: this.byte(row), line: this.line(row), row: this.number(row) - 1 };
    const cursor = new Cursor(this.file, plan.layout.dialect, Infinity, start);
    cursor.show(this.raw(row), 0, true);
    cursor.parse();
    const field = columns?.[column] ?? column;
    return cursor.locate(typeof field === 'number' ? field : 0);
  }

  keep(): RowOrigins {
    const { input, spans } = this.parts;
    return new CsvOrigins({ ...this.parts, input: Buffer.from(input.subarray(0, spans.at(-1))), spans: spans.slice() });
  }
}
