import type { Archive } from '../workbook/archive.js';
import type { ParseStrings, SharedStrings } from '../workbook/shared-strings.js';
import { parsePart, type XmlHandler } from '../workbook/xml.js';
import { RegularScanner } from './regular.js';
import { RichText } from './strings.js';

class StringsHandler implements XmlHandler {
  readonly recordEnd?: string;
  isInRecord = false;
  private readonly string = new RichText();

  constructor(
    private readonly strings: SharedStrings,
    private readonly scanner?: RegularScanner,
  ) {
    this.recordEnd = scanner && '</si>';
  }

  get isDone(): boolean {
    return this.strings.isDone;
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
    this.strings.store.add(this.string.take());
    this.isInRecord = false;
  }

  takeRegular(xml: Buffer, start: number, end: number): number {
    return this.scanner?.takeStrings(xml, start, end, this.strings.store) ?? start;
  }
}

export function stringsParser(archive: Archive, part: string): ParseStrings {
  return (strings) => parsePart(archive, part, new StringsHandler(strings, RegularScanner.for(archive, part)));
}
