import type { StartTag } from './tags.js';

const FILE_NAME = /\.(?:gif|jpe?g|png|svg|webp)$/i;
const HAS_NO_TYPED_TEXT = /^(?:hidden|password|file|image|checkbox|radio|submit|reset|button)$/i;

/** The text that a field shows. */
export function fieldText({ name, attributes }: StartTag): string | undefined {
  return name === 'input' && !HAS_NO_TYPED_TEXT.test(attributes.get('type') ?? '')
    ? attributes.get('value')
    : undefined;
}

/** Words for an element that shows no text: an image, a check box or a gauge. */
export function description({ name, attributes }: StartTag, isInHeading: boolean): string | undefined {
  if (name === 'img') return FILE_NAME.test(attributes.get('alt') ?? '') ? undefined : attributes.get('alt');
  if (name === 'progress' || name === 'meter') return attributes.get('value');
  const isBox = name === 'input' && /^(?:checkbox|radio)$/i.test(attributes.get('type') ?? '');
  return isBox && !isInHeading ? String(attributes.has('checked')) : undefined;
}

/** Gathers the options of a `select`, of which a reader sees only the chosen ones. */
export class Select {
  private readonly isMultiple: boolean;
  private chosen: string[] = [];
  private isInChosen = false;

  constructor(tag: StartTag) {
    this.isMultiple = tag.attributes.has('multiple');
  }

  /** With a character for each byte, as in attributes. */
  get shownText(): string {
    return this.chosen.map((text) => text.replace(/^[ \t\r\n]+|(?<![ \t\r\n])[ \t\r\n]+$/g, '')).join(', ');
  }

  open({ name, attributes }: StartTag): void {
    if (name !== 'option') return;
    const isDefault = !this.isMultiple && this.chosen.length === 0 && !attributes.has('disabled');
    this.isInChosen = attributes.has('selected') || isDefault;
    if (!this.isInChosen) return;
    if (this.isMultiple) this.chosen.push('');
    else this.chosen = [''];
  }

  close(name: string): void {
    if (name === 'option') this.isInChosen = false;
  }

  text(bytes: Buffer, start: number, end: number): void {
    if (this.isInChosen) this.chosen[this.chosen.length - 1] += bytes.toString('latin1', start, end);
  }
}
