import { CsvjetError } from '../../errors.js';
import { grownArray, grownBuffer } from '../../io/grow.js';
import type { BatchBuilder } from '../../table/batch-builder.js';
import type { Archive } from './archive.js';
import { MAX_SHARED_STRINGS_SIZE, MIB } from './limits.js';
import { regularString, SHARED_STRING_END } from './regular.js';
import { isShared, type StoredRow } from './stored.js';
import { RichText } from './strings.js';
import { parsePart, type XmlHandler } from './xml.js';

/** The strings that cells refer to by number, kept as UTF-8 and parsed only as far as cells have asked for. */
export class SharedStrings implements XmlHandler {
  readonly recordEnd = SHARED_STRING_END;
  isInRecord = false;
  isDone = false;
  private count = 0;
  private bytes: Buffer;
  private offsets = new Uint32Array(1024);
  private readonly string = new RichText();
  private readonly steps?: AsyncGenerator<void>;

  constructor(archive: Archive, part: string | undefined) {
    const size = part === undefined ? 0 : archive.sizeOf(part);
    if (size > MAX_SHARED_STRINGS_SIZE) {
      const message = `the shared strings unpack to more than ${MAX_SHARED_STRINGS_SIZE / MIB} MiB, which is the limit`;
      throw new CsvjetError('limit-exceeded', message, { file: archive.file });
    }
    // Room for the whole part spares the copies of growing, and pages cost memory only once they are written to.
    this.bytes = Buffer.allocUnsafeSlow(size);
    if (part !== undefined) this.steps = parsePart(archive, part, this);
  }

  /** Parses on until the strings of `rows` are known, or there are no more. */
  async loadFor(rows: readonly StoredRow[]): Promise<void> {
    let last = -1;
    for (const { cells } of rows) {
      for (const cell of cells) if (isShared(cell) && Number(cell.value) > last) last = Number(cell.value);
    }
    await this.loadThrough(last);
  }

  /** Unpacks the rest, because only the checksum at its end vouches for the strings that were used. */
  async verify(): Promise<void> {
    this.isDone = true;
    await this.loadThrough(Infinity);
  }

  /** The first `length` bytes of a string. Undefined if there is no such string. */
  preview(index: number, length: number): string | undefined {
    if (!this.has(index)) return undefined;
    return this.bytes.toString(
      'utf8',
      this.offsets[index],
      Math.min(this.offsets[index + 1], this.offsets[index] + length),
    );
  }

  /** Adds a string as a cell. Returns false if there is no such string. */
  addTo(builder: BatchBuilder, index: number): boolean {
    if (!this.has(index)) return false;
    builder.addBytes(this.bytes, this.offsets[index], this.offsets[index + 1]);
    return true;
  }

  open(name: string): void {
    if (name === 'si') this.isInRecord = true;
    else this.string.open(name);
  }

  text(text: string): void {
    this.string.text(text);
  }

  close(name: string): void {
    this.string.close(name);
    if (name !== 'si') return;
    this.add(this.string.take());
    this.isInRecord = false;
  }

  takeRegular(xml: string, start: number): number {
    for (let at = start; ; ) {
      const string = regularString(xml, at);
      if (!string) return at;
      this.add(string.text);
      at = string.end;
    }
  }

  private has(index: number): boolean {
    return Number.isInteger(index) && index >= 0 && index < this.count;
  }

  private add(text: string): void {
    const start = this.offsets[this.count];
    this.bytes = grownBuffer(this.bytes, start, start + Buffer.byteLength(text));
    this.offsets = grownArray(this.offsets, this.count + 2);
    this.offsets[++this.count] = start + this.bytes.write(text, start);
  }

  private async loadThrough(index: number): Promise<void> {
    while (this.steps && this.count <= index && !(await this.steps.next()).done);
  }
}
