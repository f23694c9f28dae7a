import { addCandidate } from '../common/choose-table.js';
import { Content } from './content.js';
import { OpenElements } from './elements.js';
import { Omissions } from './omissions.js';
import { PageTable } from './page-table.js';
import { PageText } from './page-text.js';
import { Look, Styles } from './style.js';
import { type StartTag, scanTags, type TagListener } from './tags.js';

/** Elements whose content is not part of the page's text. */
const UNSHOWN = new Set(['script', 'style', 'template', 'title', 'iframe', 'noembed', 'noframes', 'datalist']);
const LONGEST_SHEET = 8 * 1024 * 1024;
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
  /** What its cells inherit from the table, from their section and from their row. */
  looks: { table: number; section: number; row: number };
}

/** Follows an element of `UNSHOWN` to its end tag, past others of its name inside it. */
interface Unshown {
  name: string;
  depth: number;
  /** The text so far, if it is a style sheet for the screen. */
  css?: string;
}

/**
 * Builds tables from tags, with the ends and starts that the HTML standard implies. No other element can end a cell,
 * so no tree of them is kept.
 */
class Collector implements TagListener {
  readonly tables: PageTable[] = [];
  private readonly openTables: OpenTable[] = [];
  private readonly pageText = new PageText();
  private readonly styles = new Styles();
  private readonly outside = new OpenElements(0);
  private unshown?: Unshown;
  private line = 1;
  private nextLineFeed: number;

  constructor(
    private readonly page: Buffer,
    private readonly file: string,
    /** Whether hidden rows and cells are read as any others. */
    private readonly keepsHidden: boolean,
  ) {
    this.nextLineFeed = page.indexOf(0x0a);
  }

  open(tag: StartTag): void {
    const { name } = tag;
    const current = this.openTables.at(-1);
    if (this.unshown) this.unshown.depth += Number(name === this.unshown.name && !tag.isSelfClosing);
    else if (UNSHOWN.has(name)) this.startUnshown(tag);
    else if (name === 'table') this.startTable(tag);
    else if (!current) this.outside.open(tag, name === 'body' || name === 'html' ? 0 : this.styles.lookOf(tag));
    else if (name === 'td' || name === 'th') this.startCell(current, tag);
    else if (name === 'tr') this.startRow(current, tag, this.partLook(tag));
    // A hidden `thead` still names the columns.
    else if (SECTIONS.has(name)) this.startSection(current, name, name === 'thead' ? 0 : this.partLook(tag));
    else if (name === 'caption') {
      this.startSection(current, 'tbody');
      current.content = new Content(tag, 0, current.table.text, new Omissions(), this.page);
    } else current.content?.open(tag, this.styles.lookOf(tag));
  }

  close(name: string): void {
    const current = this.openTables.at(-1);
    if (this.unshown) this.closeUnshown(this.unshown, name);
    else if (!current) this.outside.close(name);
    else if (name === current.content?.tag.name) this.endContent(current);
    else if (name === 'tr') this.endRow(current);
    else if (name === current.section) this.startSection(current, 'tbody');
    else if (name === 'table') this.endTable();
    else current.content?.close(name);
  }

  text(bytes: Buffer, start: number, end: number): void {
    if (this.unshown?.css !== undefined)
      this.unshown.css += bytes.toString(
        'latin1',
        start,
        Math.min(end, start + LONGEST_SHEET - this.unshown.css.length),
      );
    if (this.unshown) return;
    // A browser shows text that is astray in a table outside it, which for an inner table is in the outer cell.
    const content = this.openTables.at(-1)?.content ?? this.openTables.at(-2)?.content;
    content?.text(bytes, start, end);
  }

  endPage(): void {
    while (this.openTables.length > 0) this.endTable();
  }

  private startUnshown({ name, attributes, isSelfClosing }: StartTag): void {
    const isSheet = name === 'style' && /^(?:all|screen|)$/i.test(attributes.get('media') ?? '');
    if (!isSelfClosing) this.unshown = { name, depth: 1, css: isSheet ? '' : undefined };
  }

  private closeUnshown(unshown: Unshown, name: string): void {
    if (name !== unshown.name || --unshown.depth > 0) return;
    if (unshown.css) this.styles.addSheet(unshown.css);
    this.unshown = undefined;
  }

  /** The look of a section, a row or a cell. */
  private partLook(tag: StartTag): number {
    const look = this.styles.lookOf(tag);
    return this.keepsHidden ? look & ~(Look.Removed | Look.Hidden) : look;
  }

  private startTable(tag: StartTag): void {
    if (this.openTables.length > 0 && !this.openTables.at(-1)?.content) this.endTable();
    const outer = this.openTables.at(-1);
    const look = (outer?.content?.look ?? this.outside.look) | this.styles.lookOf(tag);
    const isHidden = (look & Look.Hidden) !== 0;
    if (!isHidden) outer?.content?.startTable();
    // The text of a hidden table is no part of the cell around it.
    const text = outer && isHidden ? new PageText() : (outer?.content?.pageText ?? this.pageText);
    const id = Buffer.from(tag.attributes.get('id') ?? '', 'latin1').toString();
    const table = new PageTable(text, this.lineAt(tag.offset), id, isHidden || !!outer?.table.isHidden);
    addCandidate(this.tables, table, this.file);
    const looks = { table: look & Look.Struck, section: 0, row: 0 };
    this.openTables.push({ table, isInRow: false, nextSection: 'tbody', section: 'tbody', looks });
  }

  private endTable(): void {
    this.endContent(this.openTables.pop() as OpenTable);
  }

  private startSection(current: OpenTable, name: string, look = 0): void {
    this.endRow(current);
    current.looks.section = look;
    current.section = current.nextSection = name;
  }

  private startRow(current: OpenTable, tag: StartTag, look: number): void {
    const { table, looks } = current;
    this.endContent(current);
    current.isInRow = true;
    looks.row = looks.table | looks.section | look;
    table.omissions.line = this.lineAt(tag.offset);
    if (looks.row & Look.Hidden) table.omissions.add('hidden-row');
    else {
      table.addRow(table.omissions.line, current.nextSection);
      current.nextSection = undefined;
    }
  }

  private startCell(current: OpenTable, tag: StartTag): void {
    const { table, looks } = current;
    this.endContent(current);
    if (!current.isInRow) this.startRow(current, tag, 0);
    const look = looks.row | this.partLook(tag);
    const isInHiddenRow = (looks.row & Look.Hidden) !== 0;
    const isLeftOut = isInHiddenRow || (look & Look.Removed) !== 0;
    if (isLeftOut && !isInHiddenRow) table.omissions.add('hidden-cell');
    current.content = isLeftOut
      ? new Content(tag, look, new PageText(), new Omissions(), this.page)
      : new Content(tag, look, table.text, table.omissions, this.page);
  }

  private endRow(current: OpenTable): void {
    this.endContent(current);
    current.isInRow = false;
  }

  private endContent(current: OpenTable): void {
    const { content, table } = current;
    if (!content) return;
    current.content = undefined;
    content.end();
    const { pageText } = content;
    if (pageText !== table.text) return;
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
export async function collectTables(page: Buffer, file: string, keepsHidden: boolean): Promise<PageTable[]> {
  const collector = new Collector(page, file, keepsHidden);
  await scanTags(page, collector);
  collector.endPage();
  return collector.tables;
}
