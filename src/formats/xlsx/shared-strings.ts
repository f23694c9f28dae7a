import { CsvjetError } from '../../base/errors.js';
import { host } from '../../base/host.js';
import type { Archive } from './archive.js';
import { MAX_SHARED_STRINGS_SIZE, MIB } from './limits.js';
import { regularString, SHARED_STRING_END } from './regular.js';
import { isShared, type StoredRow } from './stored.js';
import { StringStore } from './string-store.js';
import { RichText } from './strings.js';
import { parsePart, type XmlHandler } from './xml.js';

/** The bytes of strings that stay in memory. Later ones go to a scratch file. */
const KEPT_SIZE = 128 * MIB;

/** The strings that cells refer to by number, parsed only as far as cells have asked for. */
export class SharedStrings implements XmlHandler {
  readonly recordEnd = SHARED_STRING_END;
  isInRecord = false;
  isDone = false;
  private readonly string = new RichText();
  private steps?: AsyncGenerator<void>;

  private constructor(readonly store: StringStore) {}

  /** The caller closes its `store`. */
  static async open(archive: Archive, part: string | undefined): Promise<SharedStrings> {
    const { file } = archive;
    const size = part === undefined ? 0 : archive.sizeOf(part);
    if (size > MAX_SHARED_STRINGS_SIZE) {
      const message = `the shared strings unpack to more than ${MAX_SHARED_STRINGS_SIZE / MIB} MiB, which is the limit`;
      throw new CsvjetError('limit-exceeded', message, { file });
    }
    const overflow = size > KEPT_SIZE ? { scratch: await host().files.scratch(file), keptSize: KEPT_SIZE } : undefined;
    const strings = new SharedStrings(new StringStore(size, overflow));
    if (part !== undefined) strings.steps = parsePart(archive, part, strings);
    return strings;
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
    this.store.add(this.string.take());
    this.isInRecord = false;
  }

  takeRegular(xml: string, start: number): number {
    for (let at = start; ; ) {
      const string = regularString(xml, at);
      if (!string) return at;
      this.store.add(string.text);
      at = string.end;
    }
  }

  private async loadThrough(index: number): Promise<void> {
    while (this.steps && this.store.count <= index && !(await this.steps.next()).done);
  }
}
