import { addCandidate } from '../common/choose-table.js';
import { Content, Scope } from './content.js';
import { PageTable } from './page-table.js';
import { PageText } from './page-text.js';
import { type StartTag, scanTags, type TagListener } from './tags.js';

/** Elements whose content is not part of the page's text. */
const UNSHOWN = new Set(['script', 'style', 'template', 'title', 'iframe', 'noembed', 'noframes', 'datalist']);
const SECTIONS = new Set(['thead', 'tbody', 'tfoot']);

/** A table whose end tag is still to come. */
interface OpenTable {
  table: PageTable;
  /** The open cell or caption. */
  content?: Content;
  isInRow: boolean;
  /** The section that the next row starts. Undefined if that row continues the last one. */
  nextSection?: string;
  section: string;
}

/**
 * Builds tables from tags, with the ends and starts that the HTML standard implies. No other element can end a cell,
 * so no tree of them is kept, and neither the depth of a page nor its unclosed tags cost anything.
 */
class Collector implements TagListener {
  readonly tables: PageTable[] = [];
  private readonly openTables: OpenTable[] = [];
  private readonly pageText = new PageText();
  private unshown?: Scope;
  private line = 1;
  private nextLineFeed: number;

  constructor(
    private readonly page: Buffer,
    private readonly file: string,
  ) {
    this.nextLineFeed = page.indexOf(0x0a);
  }

  open(tag: StartTag): void {
    const { name } = tag;
    const current = this.openTables.at(-1);
    if (this.unshown) this.unshown.open(tag);
    else if (UNSHOWN.has(name)) this.unshown = tag.isSelfClosing ? undefined : new Scope(name);
    else if (name === 'table') this.startTable(tag);
    else if (!current) return;
    else if (name === 'td' || name === 'th') {
      this.endContent(current);
      if (!current.isInRow) this.startRow(current, tag);
      current.content = new Content(tag, this.pageText, this.page);
    } else if (name === 'tr') this.startRow(current, tag);
    else if (SECTIONS.has(name)) this.startSection(current, name);
    else if (name === 'caption') {
      this.startSection(current, 'tbody');
      current.content = new Content(tag, this.pageText, this.page);
    } else current.content?.open(tag);
  }

  close(name: string): void {
    const current = this.openTables.at(-1);
    if (this.unshown) this.unshown = this.unshown.close(name);
    else if (!current) return;
    else if (name === current.content?.tag.name) this.endContent(current);
    else if (name === 'tr') this.endRow(current);
    else if (name === current.section) this.startSection(current, 'tbody');
    else if (name === 'table') this.endTable();
    else current.content?.close(name);
  }

  text(bytes: Buffer, start: number, end: number): void {
    if (this.unshown) return;
    // A browser shows text that is astray in a table outside it, which for an inner table is in the outer cell.
    const content = this.openTables.at(-1)?.content ?? this.openTables.at(-2)?.content;
    content?.text(bytes, start, end);
  }

  endPage(): void {
    while (this.openTables.length > 0) this.endTable();
  }

  private startTable(tag: StartTag): void {
    const outer = this.openTables.at(-1);
    if (outer?.content) outer.content.dropStandIns();
    else if (outer) this.endTable();
    const id = Buffer.from(tag.attributes.get('id') ?? '', 'latin1').toString();
    const table = new PageTable(this.pageText, this.lineAt(tag.offset), id);
    addCandidate(this.tables, table, this.file);
    this.openTables.push({ table, isInRow: false, nextSection: 'tbody', section: 'tbody' });
  }

  private endTable(): void {
    this.endContent(this.openTables.pop() as OpenTable);
  }

  private startSection(current: OpenTable, name: string): void {
    this.endRow(current);
    current.section = current.nextSection = name;
  }

  private startRow(current: OpenTable, tag: StartTag): void {
    this.endContent(current);
    current.table.addRow(this.lineAt(tag.offset), current.nextSection);
    current.nextSection = undefined;
    current.isInRow = true;
  }

  private endRow(current: OpenTable): void {
    this.endContent(current);
    current.isInRow = false;
  }

  private endContent(current: OpenTable): void {
    const { pageText } = this;
    const { content, table } = current;
    if (!content) return;
    current.content = undefined;
    pageText.end(content);
    if (content.tag.name === 'caption') table.caption ??= pageText.label(content.start, pageText.size);
    else table.addCell(content.tag, content.start, pageText.size);
  }

  /** Offsets must come in order. */
  private lineAt(offset: number): number {
    for (; this.nextLineFeed >= 0 && this.nextLineFeed < offset; this.line++) {
      this.nextLineFeed = this.page.indexOf(0x0a, this.nextLineFeed + 1);
    }
    return this.line;
  }
}

/** The tables of a page in UTF-8, in the order of their start tags. */
export async function collectTables(page: Buffer, file: string): Promise<PageTable[]> {
  const collector = new Collector(page, file);
  await scanTags(page, collector);
  collector.endPage();
  return collector.tables;
}
