import { quoted } from '../../base/text.js';
import type { Archive } from '../workbook/archive.js';
import { checkRowSize, damaged } from '../workbook/errors.js';
import { Fields, wellFormed } from '../workbook/fields.js';

/** The types of records, under their names in [MS-XLSB], without `Brt`. */
export const Id = {
  RowHdr: 0,
  CellBlank: 1,
  CellRk: 2,
  CellError: 3,
  CellBool: 4,
  CellReal: 5,
  CellSt: 6,
  CellIsst: 7,
  FmlaString: 8,
  FmlaNum: 9,
  FmlaBool: 10,
  FmlaError: 11,
  /** The seven cells from `CellBlank` on, each without its column, which is the one after the last cell's. */
  ShortBlank: 12,
  ShortIsst: 18,
  SstItem: 19,
  Fmt: 44,
  Xf: 47,
  ColInfo: 60,
  CellRString: 62,
  BeginSheetData: 145,
  EndSheetData: 146,
  WsDim: 148,
  Pane: 151,
  WbProp: 153,
  BundleSh: 156,
  CalcProp: 157,
  MergeCell: 176,
  BeginCellXfs: 617,
  EndCellXfs: 618,
} as const;

/** The length of a string that is absent. */
const NO_STRING = 0xffffffff;

/** The records of one part of the archive. */
export class Records extends Fields {
  /** The bytes that the next record needs, as far as is known. */
  private needed = 0;

  constructor(
    private readonly archive: Archive,
    private readonly part: string,
  ) {
    super(archive.file);
  }

  /** Calls `visit` at each record, and yields after each chunk. It also yields before it throws. */
  async *each(visit: () => void): AsyncGenerator<void> {
    let pending: Buffer[] = [];
    let size = 0;
    try {
      for await (const chunk of this.archive.unpack(this.part)) {
        pending.push(chunk);
        size += chunk.length;
        if (size < this.needed) continue;
        this.bytes = pending.length === 1 ? chunk : Buffer.concat(pending);
        this.end = 0;
        while (this.next()) visit();
        size -= this.end;
        pending = size > 0 ? [this.bytes.subarray(this.end)] : [];
        yield;
      }
      if (size > 0) throw this.cutShort();
    } catch (error) {
      yield;
      throw error;
    }
  }

  /** Visits all the records of a part that describes the workbook. */
  async all(visit: () => void): Promise<void> {
    this.archive.checkDescriptionSize(this.part);
    for await (const _ of this.each(visit));
  }

  string(): string {
    const length = this.u32();
    return length === NO_STRING ? '' : wellFormed(this.text(2 * length, 'utf16le'));
  }

  cutShort(): Error {
    return damaged(this.file, `its part ${quoted(this.part)} is cut short`, this.line);
  }

  /** Moves to the next record, if the whole of it is at hand. */
  private next(): boolean {
    const start = this.end;
    this.at = start;
    const id = this.varint(2);
    const size = this.varint(4);
    checkRowSize(this.file, size, this.archive.options, this.line);
    this.needed = size < 0 ? 0 : this.at + size - start;
    if (size < 0 || this.at + size > this.bytes.length) return false;
    this.id = id;
    this.end = this.at + size;
    return true;
  }

  /** Seven bits a byte, the lowest first, for as long as the top bit is set. -1 at the end of the bytes. */
  private varint(mostBytes: number): number {
    let value = 0;
    for (let count = 0; count < mostBytes; count++) {
      if (this.at >= this.bytes.length) return -1;
      const byte = this.bytes[this.at++];
      value |= (byte & 0x7f) << (7 * count);
      if (byte < 0x80) break;
    }
    return value;
  }
}
