import { description, fieldText, Select } from './controls.js';
import { BLOCKS, OpenElements } from './elements.js';
import type { Omissions } from './omissions.js';
import { isAllBlank, type PageText } from './page-text.js';
import { Look } from './style.js';
import type { StartTag } from './tags.js';

/** A cell's value is its text of the highest rank that it has. */
const Rank = { Hidden: 0, Description: 1, Struck: 2, Shown: 3 } as const;

const IS_BLOCK = /(?:^|;)\s*display\s*:\s*(?:block|flex|grid|list-item|table)/i;
const LINE_FEED = Buffer.from('\n');
const PLAIN = '0123456789+-−';
const [RAISED, LOWERED] = ['⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻', '₀₁₂₃₄₅₆₇₈₉₊₋₋'];

/** Gathers the text of a cell or caption as a reader sees it. */
export class Content {
  start = -1;
  private readonly elements: OpenElements;
  private rank: number = Rank.Hidden;
  private select?: Select;
  /** The looks that have been noted as omissions. */
  private noted = 0;
  private isInBrackets = false;

  constructor(
    readonly tag: StartTag,
    look: number,
    readonly pageText: PageText,
    private readonly omissions: Omissions,
    private readonly page: Buffer,
  ) {
    // On a cell, `vertical-align` places the whole text.
    this.elements = new OpenElements(look & ~(Look.Raised | Look.Lowered));
    pageText.begin(this);
  }

  /** That of the text that would come next. */
  get look(): number {
    return this.elements.look;
  }

  open(tag: StartTag, ownLook: number): void {
    const { name, attributes } = tag;
    this.select?.open(tag);
    if (this.select) return;
    const look = this.elements.open(tag, ownLook);
    if (name === 'select') this.select = new Select(tag);
    else if (name === 'br' && look & Look.KeepsSpaces) this.add(LINE_FEED, 0, 1, look);
    else if (name === 'br' || BLOCKS.has(name) || IS_BLOCK.test(attributes.get('style') ?? '')) this.separate(look);
    this.addApart(fieldText(tag), look);
    const words = look & Look.Hidden ? undefined : description(tag, this.tag.name === 'th');
    if (words && this.admits(Rank.Description)) this.addApart(words, undefined);
  }

  close(name: string): void {
    if (name === 'select') this.endSelect();
    this.select?.close(name);
    if (this.select) return;
    const look = this.elements.close(name);
    if (name === 'br' || BLOCKS.has(name)) this.separate(look ?? this.look);
  }

  text(bytes: Buffer, start: number, end: number): void {
    if (this.select) this.select.text(bytes, start, end);
    else this.add(bytes, start, end, this.look);
  }

  /** Notes that a table starts inside the cell, whose text is then the cell's too. */
  startTable(): void {
    this.admits(Rank.Shown);
  }

  end(): void {
    this.endSelect();
    this.pageText.end(this);
  }

  private endSelect(): void {
    this.addApart(this.select?.shownText, this.look);
    this.select = undefined;
  }

  /** Whether text of this rank counts. If it outranks the text so far, that is dropped. */
  private admits(rank: number): boolean {
    if (rank > this.rank && this.start >= 0) this.pageText.begin(this);
    this.rank = Math.max(this.rank, rank);
    return rank === this.rank;
  }

  private add(bytes: Buffer, start: number, end: number, look: number): void {
    const isVerbatim = (look & Look.KeepsSpaces) !== 0;
    if (!isVerbatim && isAllBlank(bytes, start, end)) {
      this.separate(look);
      return;
    }
    const flaw = look & Look.Hidden || look & Look.Struck;
    if (flaw & ~this.noted) {
      this.noted |= flaw;
      const describe = (): string => bytes.toString('utf8', start, Math.min(end, start + 1000)).trim();
      this.omissions.add(flaw === Look.Hidden ? 'hidden-text' : 'struck-text', describe);
    }
    if (!this.admits(flaw === Look.Hidden ? Rank.Hidden : flaw ? Rank.Struck : Rank.Shown)) return;
    const shifted = look & (Look.Raised | Look.Lowered) ? this.shifted(bytes, start, end, look) : undefined;
    if (shifted) this.pageText.addCollapsed(shifted, 0, shifted.length);
    else if (isVerbatim) this.pageText.addVerbatim(bytes, start, end, bytes === this.page);
    else this.pageText.addCollapsed(bytes, start, end);
  }

  /** Superscript or subscript digits as such, so that they join no number. Brackets, as in `[2]`, do that already. */
  private shifted(bytes: Buffer, start: number, end: number, look: number): Buffer | undefined {
    const text = bytes.toString('utf8', start, end);
    const forms = look & Look.Raised ? RAISED : LOWERED;
    const result = text.replace(/[\d+−[\]()-]/g, (character) => {
      if (!PLAIN.includes(character)) this.isInBrackets = character === '[' || character === '(';
      return (this.isInBrackets ? undefined : forms[PLAIN.indexOf(character)]) ?? character;
    });
    // Bytes that are not valid stay as they are, to be reported.
    return text.includes('\ufffd') ? undefined : Buffer.from(result);
  }

  /** Adds the text of an attribute or a control between spaces. Without a look, it has been ranked already. */
  private addApart(text: string | undefined, look: number | undefined): void {
    if (!text) return;
    const bytes = Buffer.from(` ${text} `, 'latin1');
    if (look === undefined) this.pageText.addCollapsed(bytes, 0, bytes.length);
    else this.add(bytes, 0, bytes.length, look & ~Look.KeepsSpaces);
  }

  private separate(look: number): void {
    if (!(look & Look.Removed) || this.rank === Rank.Hidden) this.pageText.separate();
  }
}
