import type { RandomAccess } from '../../base/io/input.js';
import { damaged } from '../workbook/errors.js';
import { Fields, wellFormed } from '../workbook/fields.js';

/** The types of records, under their names in [MS-XLS]. A digit is the last version of BIFF that has that one. */
export const Id = {
  Integer2: 0x0002,
  Number2: 0x0003,
  Label2: 0x0004,
  BoolErr2: 0x0005,
  Formula: 0x0006,
  String2: 0x0007,
  Eof: 0x000a,
  Format3: 0x001e,
  Date1904: 0x0022,
  FilePass: 0x002f,
  Font: 0x0031,
  Continue: 0x003c,
  Pane: 0x0041,
  CodePage: 0x0042,
  Xf2: 0x0043,
  WriteAccess: 0x005c,
  Uncalced: 0x005e,
  ColInfo: 0x007d,
  BoundSheet: 0x0085,
  MulRk: 0x00bd,
  RString: 0x00d6,
  Xf: 0x00e0,
  MergeCells: 0x00e5,
  Sst: 0x00fc,
  LabelSst: 0x00fd,
  RecalcId: 0x01c1,
  Number: 0x0203,
  Label: 0x0204,
  BoolErr: 0x0205,
  Formula3: 0x0206,
  String: 0x0207,
  Row: 0x0208,
  Window2: 0x023e,
  Xf3: 0x0243,
  Rk: 0x027e,
  Formula4: 0x0406,
  Format: 0x041e,
  Xf4: 0x0443,
} as const;

/** The version of BIFF, by the type of the record that starts a workbook, a sheet or a chart. 5 may turn out to be 8. */
export const BOF_VERSIONS: ReadonlyMap<number, number> = new Map([
  [0x0009, 2],
  [0x0209, 3],
  [0x0409, 4],
  [0x0809, 5],
]);

const HEADER_SIZE = 4;
const WINDOW_SIZE = 16 * 1024;
/** The bits of a string's flags. */
const [WIDE, PHONETIC, RICH] = [1, 4, 8];

/** Steps through the records of a BIFF stream from any offset, with little of it in memory. */
export class Records extends Fields {
  /** The offset in the stream of the current record, and of the next. */
  offset = 0;
  nextOffset = 0;
  private windowStart = 0;
  private readonly window = Buffer.allocUnsafeSlow(HEADER_SIZE + 0xffff);

  constructor(
    file: string,
    private readonly stream: RandomAccess,
  ) {
    super(file);
  }

  seek(offset: number): this {
    this.nextOffset = offset;
    return this;
  }

  /** Moves to the next record, and returns its type. Every run of records has an end mark, so none is a fault. */
  next(): number {
    this.offset = this.nextOffset;
    const header = this.load(HEADER_SIZE);
    this.id = this.bytes.readUInt16LE(header);
    const size = HEADER_SIZE + this.bytes.readUInt16LE(header + 2);
    this.at = this.load(size) + HEADER_SIZE;
    this.end = this.at + size - HEADER_SIZE;
    this.nextOffset += size;
    return this.id;
  }

  /** Whether a workbook, a sheet or a chart starts at `offset`. */
  isStart(offset: number): boolean {
    const id = Buffer.alloc(2);
    return offset < this.stream.size && this.stream.readAt(id, offset) === 2 && BOF_VERSIONS.has(id.readUInt16LE(0));
  }

  /** Once a record is used up, moves into the one that continues it. Returns whether anything is left to read. */
  continues(): boolean {
    while (this.left === 0) {
      const { id } = this;
      if (this.next() === Id.Continue) continue;
      this.seek(this.offset);
      [this.id, this.at] = [id, this.end];
      return false;
    }
    return true;
  }

  /** A string of BIFF8 with `length` code units. Each record that it continues in says anew how wide they are. */
  unicodeString(length: number): string {
    // Some programs leave out the flags of an empty string.
    const flags = length === 0 && this.left === 0 ? 0 : this.u8();
    const runs = flags & RICH ? this.u16() : 0;
    const phoneticSize = flags & PHONETIC ? this.u32() : 0;
    let [text, width] = ['', 1 + (flags & WIDE)];
    while (text.length < length) {
      // Some programs end a record with a spare byte, where half a character would stand.
      if (this.left < width) this.skip(this.left);
      if (this.left === 0 && this.continues()) {
        width = 1 + (this.u8() & WIDE);
        continue;
      }
      const count = Math.min(length - text.length, Math.max(Math.floor(this.left / width), 1));
      text += this.text(count * width, width === 1 ? 'latin1' : 'utf16le');
    }
    for (let size = 4 * runs + phoneticSize; size > 0; ) {
      const piece = this.continues() ? Math.min(size, this.left) : size;
      this.skip(piece);
      size -= piece;
    }
    return wellFormed(text);
  }

  /** Brings `size` bytes from `offset` into the window, and returns where they start in it. */
  private load(size: number): number {
    const start = this.offset - this.windowStart;
    if (start >= 0 && start + size <= this.bytes.length) return start;
    const wanted = this.window.subarray(0, Math.max(size, WINDOW_SIZE));
    const count = this.offset < this.stream.size ? this.stream.readAt(wanted, this.offset) : 0;
    if (count < size) throw damaged(this.file, 'it is cut short', this.line);
    this.bytes = wanted.subarray(0, count);
    this.windowStart = this.offset;
    return 0;
  }
}
