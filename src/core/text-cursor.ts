import { viewOf } from '../base/bytes.js';
import { isContinuationByte } from '../base/text.js';
import { Cursor, type CursorMark } from '../formats/csv/cursor.js';

/** A cursor that also has its input as a string, and cuts cells from that: decoding each would take far longer. */
export class TextCursor extends Cursor {
  /** Undefined if the input is not valid UTF-8. */
  private text?: string;
  private view!: DataView;
  /** The input has this many more bytes before offset `scanned` than `text` has units. */
  private surplus = 0;
  private scanned = 0;
  /** The offset up to which `line` has been counted. */
  private counted = 0;

  /** Starts on a new window, which begins with the record at the cursor. */
  showText(input: Buffer, text: string | undefined, isLast: boolean): void {
    this.countLines();
    this.show(input, this.at, isLast);
    this.text = text;
    this.view = viewOf(input);
    this.surplus = this.counted = 0;
    this.scanned = text?.length === input.length ? input.length : 0;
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
    const { tokens, dialect, hasShortcut } = this.parser;
    const gap = tokens.delimiter.length;
    const onlyUndoubles = hasShortcut && dialect.quote === '"';
    const cells = new Array<string>(width);
    for (let cell = 0; cell < width; cell++) {
      if (cell >= record.width) {
        cells[cell] = '';
        continue;
      }
      const start = fieldStarts[cell] + quoted[cell];
      const end = (cell + 1 < record.width ? fieldStarts[cell + 1] - gap : record.contentEnd) - quoted[cell];
      // The parser only ever leaves bytes out, so a value that is as long as its field is that field.
      const isVerbatim = end - start === offsets[cell + 1] - offsets[cell];
      if (text === undefined || !(isVerbatim || onlyUndoubles)) cells[cell] = record.text(cell);
      else {
        const field = text.slice(this.unitAt(start), this.unitAt(end));
        cells[cell] = isVerbatim ? field : field.replaceAll('""', '"');
      }
    }
    return cells;
  }

  /** The index in `text` of an offset in the input. Offsets must come in order. */
  private unitAt(offset: number): number {
    if (offset > this.scanned) this.scanPast(offset);
    return offset - this.surplus;
  }

  /** Runs on over ASCII, four bytes at a time, since that adds nothing to the surplus. */
  private scanPast(offset: number): void {
    const { input, view } = this;
    const last = input.length - 4;
    let { scanned, surplus } = this;
    while (scanned < offset) {
      const byte = input[scanned++];
      if (byte >= 0x80) surplus += isContinuationByte(byte) ? 1 : byte < 0xf0 ? 0 : -1;
      else while (scanned <= last && (view.getInt32(scanned, true) & 0x80808080) === 0) scanned += 4;
    }
    this.scanned = scanned;
    this.surplus = surplus;
  }
}
