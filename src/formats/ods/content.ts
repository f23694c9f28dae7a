import { overLimit } from '../workbook/errors.js';
import { MAX_DESCRIPTION_SIZE, MIB } from '../workbook/limits.js';
import type { Attributes, XmlHandler, XmlParts } from '../workbook/xml.js';
import { Prefixes } from './prefixes.js';
import type { Styles } from './styles.js';
import type { TableParser } from './table.js';

/** The depth of a sheet: `document-content`, `body`, `spreadsheet`, `table`. */
const TABLE_DEPTH = 4;
/** What an element of the styles counts for against their limit. */
const STYLE_ELEMENT_SIZE = 64;

/** What a pass over a part wants of it. */
export interface Wanted {
  /** Takes what comes before the body. */
  styles?: Styles;
  /** Called at each sheet, with its position from 1. Returns the parser for its content, if that is wanted. */
  table?(position: number, attributes: Attributes): TableParser | undefined;
}

/** Hands the events of `content.xml` or `styles.xml` to whoever wants them. */
export class ContentHandler implements XmlHandler {
  isSpreadsheet = false;
  isDone = false;
  private readonly prefixes = new Prefixes();
  private depth = 0;
  private isInBody = false;
  private position = 0;
  private stylesSize = 0;
  private table?: TableParser;

  constructor(
    private readonly archive: XmlParts,
    private readonly wanted: Wanted,
    /** The position of the last sheet that is wanted. */
    private readonly lastPosition = Infinity,
  ) {}

  get isInRecord(): boolean {
    return this.table?.isInRow ?? false;
  }

  get line(): number | undefined {
    return this.table?.line;
  }

  open(name: string, given: Attributes): void {
    const attributes = this.prefixes.standardize(given);
    const depth = ++this.depth;
    if (this.table) this.table.open(name, attributes);
    else if (depth === 2) this.isInBody = name === 'body';
    else if (!this.isInBody) this.countStyles(STYLE_ELEMENT_SIZE)?.open(name, attributes);
    else if (depth === 3) this.isSpreadsheet = name === 'spreadsheet';
    else if (depth === TABLE_DEPTH && name === 'table' && this.isSpreadsheet && !this.isDone) {
      this.position++;
      this.table = this.wanted.table?.(this.position, attributes);
    }
  }

  text(text: string): void {
    if (this.table) this.table.text(text);
    else if (!this.isInBody) this.countStyles(text.length)?.text(text);
  }

  close(name: string): void {
    if (this.depth-- === TABLE_DEPTH && this.isInBody) {
      this.table = undefined;
      this.isDone = this.position >= this.lastPosition;
    } else if (this.table) this.table.close();
    else if (!this.isInBody) this.wanted.styles?.close(name);
  }

  private countStyles(size: number): Styles | undefined {
    this.stylesSize += size;
    if (this.stylesSize <= MAX_DESCRIPTION_SIZE) return this.wanted.styles;
    throw overLimit(this.archive.file, `the styles unpack to more than ${MAX_DESCRIPTION_SIZE / MIB} MiB`);
  }
}
