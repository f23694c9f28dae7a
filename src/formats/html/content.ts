import { isAllBlank, type PageText } from './page-text.js';
import type { StartTag } from './tags.js';

const words = (list: string): Set<string> => new Set(list.split(' '));

/** Elements that a browser sets apart from the text around them. */
const BLOCKS = words(
  'address article aside blockquote center dd details div dl dt fieldset figcaption figure footer form ' +
    'h1 h2 h3 h4 h5 h6 header hr li nav ol option p pre section summary ul',
);

/** Elements whose end tag may be missing, so that it cannot be waited for. */
const UNENDED = words('area br col dd dt embed hr img input li link meta option p source track wbr');

const HIDES = /(?:^|;)\s*(?:display\s*:\s*none|visibility\s*:\s*hidden)/i;
const KEEPS_SPACES = /(?:^|;)\s*white-space\s*:\s*(?:pre(?!-line)|break-spaces)/i;
const FILE_NAME = /\.(?:gif|jpe?g|png|svg|webp)$/i;
const LINE_FEED = Buffer.from('\n');

/** Follows one element to its end tag, past others of its name inside it. */
export class Scope {
  private depth = 1;

  constructor(private readonly name: string) {}

  open({ name, isSelfClosing }: StartTag): void {
    if (name === this.name && !isSelfClosing) this.depth++;
  }

  /** Returns this, or undefined once the element has ended. */
  close(name: string): Scope | undefined {
    return name === this.name && --this.depth === 0 ? undefined : this;
  }
}

/**
 * Gathers the text of a cell or caption. Hidden text (such as a sort key), an image's description and an input's
 * value are stand-ins: they count only if the cell has no other text.
 */
export class Content {
  start = -1;
  private readonly keepsSpaces: boolean;
  private hidden?: Scope;
  private preformatted?: Scope;
  private hasOwnText = false;

  constructor(
    readonly tag: StartTag,
    private readonly pageText: PageText,
    private readonly page: Buffer,
  ) {
    this.keepsSpaces = KEEPS_SPACES.test(tag.attributes.get('style') ?? '');
    pageText.begin(this);
  }

  open(tag: StartTag): void {
    const { name, attributes } = tag;
    const style = attributes.get('style') ?? '';
    this.hidden?.open(tag);
    this.preformatted?.open(tag);
    if (!UNENDED.has(name) && !tag.isSelfClosing) {
      if (attributes.has('hidden') || HIDES.test(style)) this.hidden ??= new Scope(name);
      if (KEEPS_SPACES.test(style)) this.preformatted ??= new Scope(name);
    }
    if (name === 'img' && !FILE_NAME.test(attributes.get('alt') ?? '')) this.addStandIn(attributes.get('alt'));
    if (name === 'input' && /^(?:text|number|date)$/i.test(attributes.get('type') ?? 'text')) {
      this.addStandIn(attributes.get('value'));
    }
    this.separate(name);
  }

  close(name: string): void {
    this.separate(name);
    this.hidden = this.hidden?.close(name);
    this.preformatted = this.preformatted?.close(name);
  }

  text(bytes: Buffer, start: number, end: number): void {
    const isVerbatim = this.keepsSpaces || this.preformatted !== undefined;
    if (this.hidden && this.hasOwnText) return;
    if (!this.hidden && !this.hasOwnText && (isVerbatim || !isAllBlank(bytes, start, end))) this.dropStandIns();
    if (isVerbatim) this.pageText.addVerbatim(bytes, start, end, bytes === this.page);
    else this.pageText.addCollapsed(bytes, start, end);
  }

  /** Notes that text of the cell's own follows, as it does when a table starts inside it. */
  dropStandIns(): void {
    if (!this.hasOwnText && this.start >= 0) this.pageText.begin(this);
    this.hasOwnText = true;
  }

  private addStandIn(value: string | undefined): void {
    if (!value || this.hasOwnText) return;
    const bytes = Buffer.from(` ${value} `, 'latin1');
    this.pageText.addCollapsed(bytes, 0, bytes.length);
  }

  private separate(name: string): void {
    if (name === 'br' && (this.keepsSpaces || this.preformatted)) this.text(LINE_FEED, 0, 1);
    else if ((name === 'br' || BLOCKS.has(name)) && !this.hidden) this.pageText.separate();
  }
}
