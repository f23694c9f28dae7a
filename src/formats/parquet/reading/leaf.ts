import type { RowGroup } from 'hyparquet';
import type { Events } from '../../../base/events.js';
import { option } from '../../../base/mention.js';
import type { Options } from '../../../base/options.js';
import { quoted } from '../../../base/text.js';
import { HybridDecoder } from '../hybrid.js';
import type { PageCodecs } from './codecs.js';
import { type FastPrinter, printFormOf } from './fast-print.js';
import type { ParquetFile } from './file.js';
import { type Page, PageReader } from './pages.js';
import { printerFor, printValues } from './print.js';
import { countNullStructs, type Field, type LeafField } from './schema.js';
import { type CellRun, NO_TEXTS, type Printer, TextBuffer, type Texts } from './texts.js';
import { type ValueReader, type Values, valueReader } from './values.js';

/** What the columns of one row group share. */
export interface GroupSource {
  readonly file: ParquetFile;
  readonly options: Options;
  readonly events: Events;
  readonly codecs: PageCodecs;
  readonly fastPrinter?: FastPrinter;
  readonly group: RowGroup;
  /** The group's position in the file, from 1. */
  readonly number: number;
  /** The most slots that a column decodes at a time. */
  readonly runLength: number;
}

export function tellEscaped({ events, file }: GroupSource, { path }: Field): void {
  const message = `column ${quoted(path)} holds binary data: bytes that are not text are written as \\xHH`;
  events.tell({ code: 'binary-escaped', file: file.name, message, hint: `${option('columns')} can leave it out` });
}

/** About what an entry of a dictionary takes once it is printed, besides a decimal's digits. */
const ENTRY_SIZE = 32;

/** Decodes one stored column of one row group, a run of slots at a time. Outside a list, a slot is a row's cell. */
export class LeafReader implements CellRun {
  readonly ids: Int32Array;
  readonly definitions: Int32Array;
  readonly repetitions: Int32Array;
  texts = NO_TEXTS;
  length = 0;
  position = 0;
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  private readonly out = new TextBuffer();
  private readonly print?: Printer;
  private pages?: PageReader;
  private page?: Page;
  private slotsLeft = 0;
  private values?: ValueReader | HybridDecoder;
  private dictionary?: Texts;
  private heldForPage = 0;
  private heldForDictionary = 0;

  constructor(
    private readonly field: LeafField,
    private readonly source: GroupSource,
  ) {
    const slots = (): Int32Array => new Int32Array(source.runLength);
    [this.ids, this.definitions, this.repetitions] = [slots(), slots(), slots()];
    [this.starts, this.ends] = [slots(), slots()];
    this.print = printerFor(field, () => tellEscaped(source, field));
  }

  refill(most: number): void {
    if (!this.tryRefill(most)) throw this.damaged(new Error('it has fewer rows than its row group'));
  }

  /** False at the column's end. */
  tryRefill(most = Infinity): boolean {
    try {
      while (this.slotsLeft === 0) if (!this.turnPage()) return false;
      this.decode(Math.min(most, this.slotsLeft, this.ids.length));
      return true;
    } catch (error) {
      throw this.damaged(error);
    }
  }

  finish(): void {
    const hasMore = this.position < this.length || this.slotsLeft > 0;
    if (hasMore) throw this.damaged(new Error('it has more rows than its row group'));
    this.source.file.release(this.heldForPage + this.heldForDictionary);
  }

  nullStructs(slot: number): number {
    return countNullStructs(this.field, this.definitions[slot]);
  }

  damaged(cause: unknown): Error {
    return this.source.file.damaged(`column ${quoted(this.field.path)} of row group ${this.source.number}`, cause);
  }

  private readonly hold = (size: number): void => {
    this.source.file.hold(size);
    this.heldForPage += size;
  };

  private openPages(): PageReader {
    const { file, group, codecs } = this.source;
    const { meta_data: chunk, file_path, crypto_metadata } = group.columns[this.field.leaf.position] ?? {};
    const column = `column ${quoted(this.field.path)}`;
    if (crypto_metadata) throw file.unreadable(`${column} is encrypted`, `${option('columns')} can leave it out`);
    if (file_path) throw file.unreadable(`${column} is stored in another file, ${quoted(file_path)}`);
    if (!chunk || chunk.type !== this.field.element.type) throw new Error('it does not match the schema');
    const unpack = codecs.unpackers.get(chunk.codec);
    if (!unpack) throw file.unreadable(`${column} has a compression that cannot be read (${chunk.codec ?? 'unknown'})`);
    return new PageReader(file, this.field, chunk, unpack, codecs.crc32);
  }

  private turnPage(): boolean {
    this.source.file.release(this.heldForPage);
    this.heldForPage = 0;
    this.pages ??= this.openPages();
    const page = this.pages.next(this.hold);
    this.page = page;
    this.values = undefined;
    if (page?.isDictionary) this.readDictionary(page);
    else this.slotsLeft = page?.slots ?? 0;
    return page !== undefined;
  }

  private readDictionary(page: Page): void {
    const size = page.slots;
    const { stored } = this.field.leaf;
    this.hold(size * (ENTRY_SIZE + (stored.name === 'decimal' ? stored.precision : 0)));
    const values = this.openValues(page)(size, new Int32Array(size), new Int32Array(size));
    this.dictionary = this.printAll(values, size, new TextBuffer());
    this.heldForDictionary += this.heldForPage;
    this.heldForPage = 0;
  }

  private printAll(values: Values, count: number, out: TextBuffer): Texts {
    const [{ fastPrinter }, form] = [this.source, printFormOf(this.field)];
    if (!fastPrinter || !form || !this.print) return printValues(values, count, this.print, out);
    fastPrinter.print(values, count, form, this.print, out);
    return out.take();
  }

  private openValues(page: Page): ValueReader {
    const values = valueReader(page, this.field.element, this.hold);
    if (values) return values;
    const encoding = page.encoding ?? 'unknown';
    throw this.source.file.unreadable(
      `column ${quoted(this.field.path)} has an encoding that cannot be read (${encoding})`,
    );
  }

  private decode(count: number): void {
    const { ids, definitions } = this;
    const page = this.page as Page;
    const full = this.field.definition;
    page.repetitions?.read(this.repetitions, count);
    const isOneLevel = page.definitions?.read(definitions, count) ?? true;
    let present = count;
    for (let slot = isOneLevel && definitions[0] === full ? count : 0; slot < count; slot++) {
      if (definitions[slot] === full) continue;
      if (definitions[slot] > full) throw new Error('a value has a level that its column lacks');
      present--;
    }
    if (present > 0) this.decodeValues(page, present);
    for (let slot = count - 1; slot >= present; slot--) ids[slot] = definitions[slot] === full ? ids[--present] : -1;
    this.slotsLeft -= count;
    this.length = count;
    this.position = 0;
  }

  /** Sets `texts`, and the first `count` ids. */
  private decodeValues(page: Page, count: number): void {
    const { ids, dictionary } = this;
    this.values ??= page.encoding?.endsWith('_DICTIONARY')
      ? new HybridDecoder(page.bytes.subarray(1), page.bytes.readUInt8(0))
      : this.openValues(page);
    if (!(this.values instanceof HybridDecoder)) {
      this.texts = this.printAll(this.values(count, this.starts, this.ends), count, this.out);
      for (let index = 0; index < count; index++) ids[index] = index;
      return;
    }
    if (!dictionary) throw new Error('its dictionary is missing');
    this.values.read(ids, count);
    let signs = 0;
    for (let index = 0, last = dictionary.count - 1; index < count; index++) signs |= ids[index] | (last - ids[index]);
    if (signs < 0) throw new Error('a value is not in the dictionary');
    this.texts = dictionary;
  }
}
