import { isContinuationByte } from '../base/text.js';
import { Cursor, type CursorMark } from '../formats/csv/cursor.js';

/** A cursor that also has its input as a string, and cuts cells from that: decoding each would take far longer. */
export class TextCursor extends Cursor {
  /** Undefined if the input is not valid UTF-8. */
  private text?: string;
  /** An offset in the input, and the same place in `text`. Both only move on. */
  private byte = 0;
  private unit = 0;
  /** The offset up to which `line` has been counted. */
  private counted = 0;

  /** Starts on a new window, which begins with the record at the cursor. */
  showText(input: Buffer, text: string | undefined, isLast: boolean): void {
    this.countLines();
    this.show(input, this.at, isLast);
    this.text = text;
    this.byte = this.unit = this.counted = 0;
  }

  override validUpTo(): number {
    return this.text === undefined ? super.validUpTo() : this.input.length;
  }

  override moveTo(to: number): void {
    this.at = this.counted;
    super.moveTo(to);
    this.counted = to;
  }

  override returnTo(mark: CursorMark): void {
    super.returnTo(mark);
    this.counted = mark.at;
  }

  /** Brings `line` up to date after `at` has been set. That takes a pass over the bytes, so it waits until somebody asks. */
  countLines(): void {
    this.moveTo(this.at);
  }

  /** The current record's cells, cut or padded to `width`. */
  cells(width: number): string[] {
    const { record, text } = this;
    const { offsets, fieldStarts, quoted } = record;
    const gap = this.parser.tokens.delimiter.length;
    const cells = new Array<string>(width);
    for (let cell = 0; cell < width; cell++) {
      if (cell >= record.width) {
        cells[cell] = '';
        continue;
      }
      const start = fieldStarts[cell] + quoted[cell];
      const end = (cell + 1 < record.width ? fieldStarts[cell + 1] - gap : record.contentEnd) - quoted[cell];
      // The parser only ever leaves bytes out, so a value that is as long as its field is that field.
      const isVerbatim = text !== undefined && end - start === offsets[cell + 1] - offsets[cell];
      cells[cell] = isVerbatim ? text.slice(this.unitAt(start, text), this.unitAt(end, text)) : record.text(cell);
    }
    return cells;
  }

  private unitAt(offset: number, text: string): number {
    const { input } = this;
    if (text.length === input.length) return offset;
    let { byte, unit } = this;
    for (; byte < offset; byte++) if (!isContinuationByte(input[byte])) unit += input[byte] < 0xf0 ? 1 : 2;
    this.byte = byte;
    this.unit = unit;
    return unit;
  }
}
